#!/usr/bin/python3
"""The solitons of a sampled pulse q(t), alone or under mpirun or srun.

    soliton_spectrum.py SAMPLES.txt RESULT.h5

Each line of the samples has t, Re q and perhaps Im q, in equal steps of t.
"""

import sys

import qzeros

if len(sys.argv) != 3:
    sys.exit(__doc__)
try:
    result = qzeros.run(pulse=sys.argv[1], output=sys.argv[2], resume=True)
except qzeros.InputError as error:
    sys.exit(str(error))
if qzeros.rank() == 0:
    print(result)
    print("norming constants:", result.zeros["norming_constant"])
