// The one place that knows where Arb's headers are: FLINT 3 absorbed Arb and moved them.
#pragma once

#include <flint/flint.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_dft.h>
#include <flint/acb_dirichlet.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb_hypgeom.h>
#include <flint/fmpz.h>
#define QZEROS_ARB_VERSION FLINT_VERSION
#else
#include <acb.h>
#include <acb_dft.h>
#include <acb_dirichlet.h>
#include <acb_hypgeom.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb_hypgeom.h>
#define QZEROS_ARB_VERSION ARB_VERSION
#endif
