#!/bin/bash
# Draws every kind of picture as a PDF, for 14, 1,502 and 200,000 zeros and for a formula's sweep,
# and prints the time and size of each. It fails on a Type 3 font or a file of 2 MB.
#
#   scripts/pictures.sh [FOLDER]      by default build/pictures; scripts/test.sh comes first
set -euo pipefail
PATH=$(cd "$(dirname "$0")/../build" && pwd):$PATH
folder=${1:-$(dirname "$0")/../build/pictures}
mkdir -p -- "$folder"
cd -- "$folder"

run() { qzeros run "${@:2}" --output "$1.h5" --resume --quiet >/dev/null; }
run 14 --a 750 --prove
run 1502 --a 1e6
run 200000 --a 5.5e9
# Paths need several strips; these end with the three above.
run 14-sweep --a 400:750:8
run 1502-sweep --a 2e5:1e6:8
run 200000-sweep --a 1e9 2e9 5.5e9 --traces none
run formula --function 'z + k*exp(-z)' --sweep k=1:3:9 --re=-5:1 --im=0.1:60 --start-points=-0.3+1.3i

for zeros in 14 1502 200000 formula; do
  for picture in zeros paths rectangles shift spacings portrait ranks drift compare variance pairs; do
    if [ "$picture" = drift ] && [ "$zeros" = formula ]; then continue; fi
    result=$zeros.h5 image=$zeros-$picture.pdf begun=$SECONDS
    if [[ $picture =~ paths|drift|compare ]] && [ "$zeros" != formula ]; then result=$zeros-sweep.h5; fi
    qzeros-plot "$picture" "$result" --output "$image" --force >/dev/null
    bytes=$(wc -c <"$image")
    printf '%-24s %3d s %5d kB\n' "$image" $((SECONDS - begun)) $((bytes / 1000))
    if [ "$bytes" -ge 2000000 ] || [[ $(pdffonts "$image") == *'Type 3'* ]]; then exit 1; fi
  done
done
