#pragma once

#include "analysis/linear/oc-linear.h"

#define MAX_ENTRIES (OC_MAX_ORDER * OC_MAX_ORDER)

/* Above it, oc-elimination.h and oc-francis.h are quicker than GSL. */
#define LARGE_ORDER 8
