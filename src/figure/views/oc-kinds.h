#pragma once

/* The kinds of panel and layer and the keys of their options, as documents spell them.
 * docs/views.md describes each. Whatever a panel leaves out is chosen for it. */

/* Panels, with what their axes X, Y and Z name. */
#define OC_PANEL_PORTRAIT "portrait"       /* variables; three of them can be turned */
#define OC_PANEL_SERIES "series"           /* time; one variable or term, or else all variables */
#define OC_PANEL_SEPARATION "separation"   /* time; the distance between twin orbits */
#define OC_PANEL_DIAGRAM "diagram"         /* a parameter; a variable */
#define OC_PANEL_LYAPUNOV "lyapunov"       /* a parameter; exponents */
#define OC_PANEL_EIGENVALUES "eigenvalues" /* the complex plane */
#define OC_PANEL_TRACE_DETERMINANT "trace-determinant"
#define OC_PANEL_EQUILIBRIA "equilibria" /* see OC_OPTION_FORM */
#define OC_PANEL_TERM "term"             /* see OC_OPTION_FORM */
#define OC_PANEL_BASINS "basins"         /* two variables' starts */
#define OC_PANEL_ATLAS "atlas"           /* two parameters */
#define OC_PANEL_SECTION "section"       /* two variables, where the orbit meets the section */

/* Layers of a portrait. An orbit's start is that of its layer's setup, or else the document's. */
#define OC_LAYER_ORBIT "orbit"
#define OC_LAYER_MANY_ORBITS "many-orbits" /* OC_OPTION_COUNT starts spread over the window */
#define OC_LAYER_FIXED_POINTS "fixed-points"
#define OC_LAYER_NULLCLINES "nullclines"
#define OC_LAYER_DIRECTION_FIELD "direction-field"
#define OC_LAYER_DISSIPATIVE "dissipative"
#define OC_LAYER_CURVE "curve" /* OC_OPTION_FORMULA, OC_OPTION_LABEL */
#define OC_LAYER_MANIFOLDS "manifolds"
#define OC_LAYER_CRITICAL_CURVES "critical-curves" /* OC_OPTION_COUNT images of det J = 0 */

/* Layers of a portrait or a diagram. */
#define OC_LAYER_CYCLES "cycles" /* OC_OPTION_PERIOD; a diagram without it follows the cascade */
#define OC_LAYER_LIMIT_CYCLES "limit-cycles"
#define OC_LAYER_PRINTED "printed" /* OC_OPTION_QUANTITY, OC_OPTION_VALUES */

/* Layers of a diagram. */
#define OC_LAYER_ATTRACTORS "attractors" /* OC_OPTION_STARTS */
#define OC_LAYER_BRANCHES "branches"

/* A layer of a series. A separation panel takes the same options itself. */
#define OC_LAYER_TWIN "twin" /* OC_OPTION_DISTANCE, OC_OPTION_VARIABLE */

/* Layers of an atlas. */
#define OC_LAYER_CHART "chart" /* OC_OPTION_COLOUR_BY */
#define OC_LAYER_BIFURCATION_CURVES "bifurcation-curves"

/* The most layers in a panel, and the most that OC_OPTION_COUNT may be. */
#define OC_MAX_COUNT 256
#define OC_MOST_SECTION_POINTS 1000000

/* Numbers. */
#define OC_OPTION_AZIMUTH "azimuth" /* degrees, of a panel that can be turned */
#define OC_OPTION_ELEVATION "elevation"
#define OC_PANEL_SPAN "span"        /* the columns of a figure that a panel takes */
#define OC_PANEL_HEIGHT "height"    /* relative to the usual */
#define OC_OPTION_COLUMNS "columns" /* of a diagram or grid; one for each pixel by default */
#define OC_OPTION_ROWS "rows"
#define OC_OPTION_COUNT "count"
#define OC_OPTION_PERIOD "period"
#define OC_OPTION_DISTANCE "distance"
#define OC_OPTION_POINTS "points" /* section: how many */
#define OC_OPTION_LEVEL "level"   /* section: the value of OC_OPTION_VARIABLE on it */
#define OC_OPTION_EVERY "every"   /* section, diagram: the time between strobes */

/* Lists. */
#define OC_OPTION_VALUES "values" /* numbers: printed ones, or a term's parameter's */
#define OC_OPTION_SHOW "show"     /* texts: the variables and terms of a series */
#define OC_OPTION_NEAR "near"     /* numbers: the panel is about the nearest fixed point */

/* Texts. */
#define OC_OPTION_LABEL "label"
#define OC_OPTION_FORMULA "formula"
#define OC_OPTION_VARIABLE "variable"
#define OC_OPTION_QUANTITY "quantity" /* printed: one of oc_printed_quantities */
#define OC_OPTION_VARIED "varied"     /* printed: the parameter of which it is a value */

#define OC_OPTION_STARTS "starts"
#define OC_STARTS_ONE "one"
#define OC_STARTS_SEVERAL "several"
#define OC_STARTS_UP_AND_DOWN "up-and-down"

#define OC_OPTION_SAMPLING "sampling"
#define OC_SAMPLING_EXTREMA "extrema"
#define OC_SAMPLING_STROBE "strobe"

#define OC_OPTION_COLOUR_BY "colour-by"
#define OC_COLOUR_BY_OUTCOME "outcome"
#define OC_COLOUR_BY_EXPONENT "exponent"
#define OC_COLOUR_BY_ROTATION "rotation"

/* Equilibria: curves have a parameter on X and on Y a variable, or else all; the other two forms
 * have parameters on X and Y and a variable on Z. Term: curves have a variable on X, the term on
 * Y and on Z the parameter that differs from curve to curve; a surface has Y and Z exchanged. */
#define OC_OPTION_FORM "form"
#define OC_FORM_CURVES "curves"
#define OC_FORM_HEAT_MAP "heat-map"
#define OC_FORM_SURFACE "surface"

#define OC_OPTION_DIRECTION "direction" /* section: which crossings count */
#define OC_DIRECTION_RISING "rising"
#define OC_DIRECTION_FALLING "falling"
#define OC_DIRECTION_BOTH "both"

/* Flags. */
#define OC_OPTION_THREE_D "3d"      /* portrait: by default, as the model asks or if Z is named */
#define OC_OPTION_JOINED "joined"   /* orbit: join the successive points of a map */
#define OC_OPTION_RIDE "ride"       /* atlas: the crosshair keeps to the nearest curve */
#define OC_OPTION_LARGEST "largest" /* lyapunov: only the largest exponent */

/* The ids of the window's standard panels. */
#define OC_ID_PORTRAIT "portrait"
#define OC_ID_SERIES "series"
#define OC_ID_SEPARATION "separation"
#define OC_ID_SECTION "section"
#define OC_ID_DIAGRAM "diagram"
#define OC_ID_LYAPUNOV "lyapunov"
#define OC_ID_EIGENVALUES "eigenvalues"
#define OC_ID_TRACE_DETERMINANT "trace-determinant"
#define OC_ID_EQUILIBRIA_CURVES "equilibria-curves"
#define OC_ID_EQUILIBRIA_HEAT_MAP "equilibria-heat-map"
#define OC_ID_EQUILIBRIA_SURFACE "equilibria-surface"
#define OC_ID_TERM_CURVES "term-curves"
#define OC_ID_TERM_SURFACE "term-surface"
#define OC_ID_BASINS "basins"
#define OC_ID_ATLAS "atlas"
