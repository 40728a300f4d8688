/* An outside solver for `qzeros run --command`: it answers each line "re im" with the value there.
 * The function is the characteristic equation of a combustion chamber with a delay.
 *
 *   cc combustion.c -o combustion -lm
 *   combustion [MILLISECONDS]      waits so long for each value, as a costly solver would
 */
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char** argv) {
  const long milliseconds = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
  const struct timespec pause = {milliseconds / 1000, milliseconds % 1000 * 1000000};
  double re, im;
  while (scanf("%lf %lf", &re, &im) == 2) {
    const double complex z = re + im * I;
    const double complex value = z * z - 0.19435 * z + 1000.41 * cexp(-0.005 * z) + 522463;
    if (milliseconds > 0) nanosleep(&pause, NULL);
    printf("%.17g %.17g\n", creal(value), cimag(value));
    fflush(stdout);
  }
  return 0;
}
