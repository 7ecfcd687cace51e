/* Types, bifurcations and their curves with delays and orders, against closed forms. */

#include "analysis/continuation/oc-branches.h"
#include "analysis/continuation/oc-curves.h"
#include "analysis/equilibria/oc-points.h"
#include "support/test-orbits.h"
#include "support/test-steady.h"
#include "support/test-support.h"

/* At (1, 3/2) the Jacobian has trace 1/8 and determinant 3/16. */
#define PREY "x*(1 - x/4) - x*y/(1 + x)"
#define PREDATOR "y*(x/(1 + x) - 0.5)"
#define COEXISTENCE "x=0.2:3 y=0.2:3"

static OcBranches *
find_branches (const char *model, const char *settings, const char *name, double min, double max)
{
  g_auto (OcProblem) problem = { 0 };
  OcVariation variation;

  test_steady_problem_init (&problem, model, settings);
  variation = test_orbits_vary (&problem, name, min, max);
  return oc_branches_find (&problem, &variation, 1, 1, NULL);
}

static OcCurves *
find_curves (const char *model, const char *settings, OcRange a, OcRange b)
{
  g_auto (OcProblem) problem = { 0 };

  test_steady_problem_init (&problem, model, settings);
  return oc_curves_find (&problem,
                         (OcVariation[]){ test_orbits_vary (&problem, "a", a.min, a.max),
                                          test_orbits_vary (&problem, "b", b.min, b.max) },
                         1, NULL);
}

static const OcBifurcation *
get_only (const OcBranches *branches, OcBifurcationKind kind)
{
  g_assert_cmpuint (branches->n_bifurcations, ==, 1);
  g_assert_cmpint (branches->bifurcations->kind, ==, kind);
  return branches->bifurcations;
}

static void
assert_type (const char *model, OcPointType type, guint n_unstable)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcSystem) system = NULL;
  g_autoptr (OcPoints) points = NULL;
  const OcPoint *last;

  test_steady_problem_init (&problem, model, NULL);
  points = oc_points_find (&problem, 1, OC_EFFORT_THOROUGH, NULL, NULL);
  system = oc_system_new (&problem, 1);
  g_assert_cmpuint (points->n_points, >, 0);
  last = &points->points[points->n_points - 1];
  g_assert_cmpint (last->stability.type, ==, type);
  g_assert_cmpuint (last->stability.n_unstable, ==, n_unstable);
  g_assert_cmpint (oc_stability_find_type (system, last->state), ==, type);
  g_assert_true (last->proved || type == OC_POINT_NON_HYPERBOLIC);
  g_assert_false (last->type_proved);
}

static void
test_types (void)
{
  assert_type ("x' = 1.5*x*(1 - x(t - 1))", OC_POINT_SINK, 0);
  assert_type ("x' = 1.6*x*(1 - x(t - 1))", OC_POINT_SADDLE, 2);
  assert_type ("x' = pi/2*x*(1 - x(t - 1))", OC_POINT_NON_HYPERBOLIC, 0);
  assert_type ("x' = x*(1 - x(t - 300))", OC_POINT_SADDLE, 96);
  assert_type ("x' = x*(1 - x(t - 1e7))", OC_POINT_UNDECIDED, 0);
  assert_type ("x' = x(t - 1) - x - x^3", OC_POINT_NON_HYPERBOLIC, 0);

  /* The width of the box does not matter. */
  assert_type ("x' = 1e-3*x*(1 - x(t - 1))*(x - 0.2); x in 0..1e12", OC_POINT_SINK, 0);

  /* A delay steadies this source. */
  assert_type ("x' = v; v' = 0.1*v - x + 0.3*x(t - 1)", OC_POINT_SINK, 0);
  assert_type ("D^a x = x - 2*y; D^a y = 2*x + y; a = 0.7", OC_POINT_SINK, 0);
  assert_type ("D^a x = x - 2*y; D^a y = 2*x + y; a = 0.71", OC_POINT_SOURCE, 2);
  assert_type ("D^a x = x; D^a y = -y; a = 0.5", OC_POINT_SADDLE, 1);
  assert_type ("D^a x = x; y' = -y; a = 0.5", OC_POINT_SADDLE, 1);
  assert_type ("D^a x = -x^3; y' = x - y; a = 0.5", OC_POINT_NON_HYPERBOLIC, 0);
}

/* In Wright's equation the cycle's amplitude is √(40 (r − π/2) / (3π − 2)), which gives l₁. */
static void
test_hutchinson (void)
{
  g_autoptr (OcBranches) branches =
      find_branches ("x' = r*x*(1 - x(t - 1)); r = 1", "x=0.1:3", "r", 0.5, 3);
  const OcBifurcation *hopf = get_only (branches, OC_BIFURCATION_HOPF);
  double denominator = 1 + G_PI_2 * G_PI_2;

  assert_near (hopf->value, G_PI_2, 1e-12);
  assert_near (hopf->frequency, G_PI_2, 1e-12);
  assert_near (hopf->coefficient, -(3 * G_PI - 2) / (10 * denominator), 1e-10);
  assert_near (hopf->transversality, G_PI_2 / denominator, 1e-8);
  g_assert_cmpint (hopf->criticality, ==, OC_CRITICALITY_SUPERCRITICAL);
  g_assert_true (hopf->simple && hopf->attracting && hopf->transversal);
  g_assert_cmpint (branches->branches[0]->stretches[0].type, ==, OC_POINT_SINK);
  g_assert_cmpint (branches->branches[0]->stretches[1].type, ==, OC_POINT_SADDLE);
}

/* By averaging, a term c x (t − 1)³ gives l₁ = −3c / (1 + π²/4). The slave y = x/(1 + iω) only
 * lengthens the eigenvector. A vanishing delay gives the coefficient of the plain flow. */
static void
test_coefficients (void)
{
  double denominator = 1 + G_PI_2 * G_PI_2;
  g_autoptr (OcBranches) cubic = find_branches (
      "x' = -r*x(t - 1) - 2*x(t - 1)^3; y' = x - y + x(t - 3)^2; r = 1", NULL, "r", 1, 2);
  g_autoptr (OcBranches) linear = find_branches ("x' = -r*x(t - 1); r = 1", NULL, "r", 1, 2);
  g_autoptr (OcBranches) plain =
      find_branches ("x' = x*(1 - x/k) - x*y/(1 + x); y' = " PREDATOR, COEXISTENCE, "k", 2, 4);
  g_autoptr (OcBranches) brief = find_branches (
      "x' = x*(1 - x(t - 1e-9)/k) - x*y(t - 2e-9)/(1 + x); y' = " PREDATOR, COEXISTENCE, "k", 2, 4);

  assert_near (get_only (cubic, OC_BIFURCATION_HOPF)->coefficient, 6 / (denominator + 1), 1e-10);
  g_assert_cmpint (cubic->bifurcations->criticality, ==, OC_CRITICALITY_SUBCRITICAL);
  g_assert_cmpint (get_only (linear, OC_BIFURCATION_HOPF)->criticality, ==,
                   OC_CRITICALITY_DEGENERATE);
  assert_near (get_only (brief, OC_BIFURCATION_HOPF)->coefficient,
               get_only (plain, OC_BIFURCATION_HOPF)->coefficient, 1e-7);
  assert_near (brief->bifurcations->transversality, plain->bifurcations->transversality, 1e-7);
}

/* The pair ±iω solves λ² + cλ + 1 + b exp (−λτ) = 0 where (1 − ω²)² + c²ω² = b². The larger ω
 * crosses to the right and the smaller back. */
static void
test_switches (void)
{
  g_autoptr (OcBranches) branches =
      find_branches ("x' = v; v' = -0.3*v - x - 0.32*x(t - tau); tau = 1", NULL, "tau", 0, 90);
  double mean = 1 - 0.3 * 0.3 / 2;
  guint count = 0;

  for (int side = -1; side <= 1; side += 2)
    {
      double omega = sqrt (mean + side * sqrt (mean * mean - 1 + 0.32 * 0.32));
      double first = atan2 (0.3 * omega, omega * omega - 1) / omega;

      for (guint k = 0, turn = 0; k < branches->n_bifurcations; k++)
        if (side * branches->bifurcations[k].transversality > 0)
          {
            assert_near (branches->bifurcations[k].value, first + 2 * G_PI * turn++ / omega, 1e-9);
            assert_near (branches->bifurcations[k].frequency, omega, 1e-9);
          }
      count += (guint) ceil ((90 - first) * omega / (2 * G_PI));
    }
  g_assert_cmpuint (branches->n_bifurcations, ==, count);
}

static guint
count_unstable (OcSystem *system, double value)
{
  OcStability stability;

  oc_system_set_parameter (system, 0, value);
  oc_stability_init (&stability, system, (double[]){ 0, 0 }, NULL);
  return stability.n_unstable;
}

/* Along a branch, the Hopf points account for every change in the number of unstable roots. */
static void
test_none_is_missed (void)
{
  static const char *const forms[] = {
    "x' = %d*x + %d*y(t - p) + %d*x(t - 0.7); y' = %d*x(t - p/3) + %d*y + %d*y(t - p); p = 1",
    "D^(p/8) x = %d*x + %d*y + %d*p*x/8; D^(1 - p/9) y = %d*x + %d*y + %d*p*y/8; p = 1",
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (16);

  for (guint trial = 0; trial < (g_test_thorough () ? 300 : 8); trial++)
    {
      g_auto (OcProblem) problem = { 0 };
      g_autoptr (OcSystem) system = NULL;
      g_autoptr (OcBranch) branch = NULL;
      g_autofree char *model = NULL;
      int a[6];

      for (guint k = 0; k < 6; k++)
        a[k] = g_rand_int_range (random, -4, 5);
      if ((a[0] + a[2]) * (a[4] + a[5]) == a[1] * a[3])
        continue;
      model = g_strdup_printf (forms[trial % 2], a[0], a[1], a[2], a[3], a[4], a[5]);
      g_test_message ("%s", model);
      test_steady_problem_init (&problem, model, "p=1.234");
      system = oc_system_new (&problem, 1);
      branch = oc_branch_follow (system, (double[]){ 0, 0 },
                                 &(OcBranchOptions){ { 0, { 0.5, 7.9 } } }, NULL);
      for (guint step = 0; step < 375; step++)
        {
          double p = 0.5031 + 0.0197 * step;
          int change = (int) count_unstable (system, p + 0.0197) - (int) count_unstable (system, p);
          gboolean merges = FALSE;

          for (const OcBifurcation *at = branch->bifurcations;
               at < branch->bifurcations + branch->n_bifurcations; at++)
            if (at->value > p && at->value < p + 0.0197)
              {
                merges |= at->kind != OC_BIFURCATION_HOPF || !at->transversal;
                change -= at->transversality > 0 ? 2 : -2;
              }
          g_assert_true (change == 0 || merges);
        }
    }
}

/* Blowflies that die as they mature. The point x = ln p − dτ has the delayed slope 1 − x. */
static void
test_moving_point (void)
{
  g_autoptr (OcBranches) branches = find_branches (
      "x' = 40*exp(-0.2*tau)*x(t - tau)*exp(-x(t - tau)) - x; tau = 1; x >= 0", NULL, "tau", 0, 25);
  OcBifurcation found[3];
  guint count = 0;

  /* The origin, which is unstable anyway, has Hopf points too. */
  for (guint k = 0; k < branches->n_bifurcations; k++)
    if (branches->bifurcations[k].attracting)
      {
        g_assert_cmpuint (count, <, 3);
        found[count++] = branches->bifurcations[k];
      }
  g_assert_cmpuint (count, ==, 3);
  for (guint k = 0; k < 2; k++)
    {
      double slope = 1 - (log (40) - 0.2 * found[k].value);

      g_assert_cmpint (found[k].kind, ==, OC_BIFURCATION_HOPF);
      assert_near (found[k].value, acos (1 / slope) / sqrt (slope * slope - 1), 1e-9);
      g_assert_true ((found[k].transversality > 0) == (k == 0));
    }
  g_assert_cmpint (found[2].kind, ==, OC_BIFURCATION_BRANCH);
  assert_near (found[2].value, log (40) / 0.2, 1e-10);
  assert_near (found[2].transversality, 0.2 / (1 + found[2].value), 1e-10);
}

/* Of the origin's Hopf points, at τ = (2πk − atan ω) / ω, a drag needs none. */
static void
test_drag (void)
{
  const char *model = "x' = 40*x(t - tau)*exp(-x(t - tau)) - x; tau = 1; x >= 0";
  g_autoptr (OcBranches) all = find_branches (model, NULL, "tau", 0.1, 1);
  g_autoptr (OcBranches) hasty = NULL;
  g_auto (OcProblem) problem = { 0 };
  double omega = sqrt (40 * 40 - 1), slope = 1 - log (40);

  test_steady_problem_init (&problem, model, NULL);
  hasty = oc_branches_find_again (all, &problem, NULL);
  g_assert_cmpuint (all->n_bifurcations, ==, 1 + floor ((omega + atan (omega)) / (2 * G_PI)));
  assert_near (get_only (hasty, OC_BIFURCATION_HOPF)->value,
               acos (1 / slope) / sqrt (slope * slope - 1), 1e-10);
  g_assert_cmpuint (hasty->n_branches, ==, 2);
  for (guint k = 0; k < 2; k++)
    g_assert_cmpint (hasty->branches[k]->types[hasty->branches[k]->n_vertices - 1], ==,
                     OC_POINT_SADDLE);
}

/* Δ′ (0) = 1 + 2·½ halves the coefficient. */
static void
test_fold (void)
{
  g_autoptr (OcBranches) delayed =
      find_branches ("x' = a - x^2 + 0.5*(x(t - 2) - x); a = 0.5", NULL, "a", -1, 1);
  g_autoptr (OcBranches) fractional =
      find_branches ("D^0.6 x = a - y^2; D^0.3 y = x - y - 1; a = 0.1", NULL, "a", -0.1, 0.1);

  assert_near (get_only (delayed, OC_BIFURCATION_FOLD)->value, 0, 1e-12);
  assert_near (fabs (delayed->bifurcations->coefficient), 0.5, 1e-10);
  assert_near (get_only (fractional, OC_BIFURCATION_FOLD)->value, 0, 1e-12);
  g_assert_true (delayed->bifurcations->attracting && fractional->bifurcations->attracting);
}

static void
test_critical_order (void)
{
  g_autoptr (OcBranches) one =
      find_branches ("D^a x = " PREY "; D^a y = " PREDATOR "; a = 0.6", COEXISTENCE, "a", 0, 1);
  g_autoptr (OcBranches) two =
      find_branches ("D^a x = " PREY "; y' = " PREDATOR "; a = 0.6", COEXISTENCE, "a", 0.1, 1);
  const OcBifurcation *hopf = get_only (one, OC_BIFURCATION_HOPF);
  OcComplex s = I * get_only (two, OC_BIFURCATION_HOPF)->frequency;

  assert_near (hopf->value, acos (0.125 / (2 * sqrt (0.1875))) / G_PI_2, 1e-12);
  assert_near (hopf->frequency, pow (0.1875, 0.5 / hopf->value), 1e-12);
  g_assert_cmpint (hopf->criticality, ==, OC_CRITICALITY_NONE);
  g_assert_true (isnan (hopf->coefficient) && hopf->transversality > 0);
  assert_near (cabs ((cpow (s, two->bifurcations->value) - 0.125) * s + 0.1875), 0, 1e-12);
}

/* Here a pair crosses just before a real root leaves through 0, and crosses back soon after. */
static void
test_close_crossings (void)
{
  const char *model = "D^(p/8) x = (4 - p/2)*x + y; D^(1 - p/9) y = -3*x - (1 + p/8)*y; p = 1";
  g_autoptr (OcBranches) branches = find_branches (model, NULL, "p", 0.5, 7.9);
  static const guint counts[] = { 1, 3, 2, 0 };
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcSystem) system = NULL;

  test_steady_problem_init (&problem, model, NULL);
  system = oc_system_new (&problem, 1);
  g_assert_cmpuint (branches->n_bifurcations, ==, 3);
  assert_near (branches->bifurcations[1].value, 4, 1e-12);
  for (guint k = 0; k < 3; k++)
    for (guint side = 0; side < 2; side++)
      g_assert_cmpuint (
          count_unstable (system, branches->bifurcations[k].value + (side - 0.5) * 1e-5), ==,
          counts[k + side]);
}

/* The curves ab = π/2 + 2πk, of which only the first borders on stability. */
static void
test_delay_curves (void)
{
  g_autoptr (OcCurves) curves = find_curves ("x' = a*x*(1 - x(t - b)); a = 1; b = 1", "x=0.1:3",
                                             (OcRange){ 0.1, 3 }, (OcRange){ 0, 6 });

  g_assert_cmpuint (curves->n_curves, ==, 3);
  for (const OcCurve *curve = curves->curves; curve < curves->curves + 3; curve++)
    for (const OcCurveVertex *at = curve->vertices; at < curve->vertices + curve->n_vertices; at++)
      {
        double product = at->values[0] * at->values[1];

        assert_near (remainder (product - G_PI_2, 2 * G_PI), 0, 1e-8);
        assert_near (cimag (at->eigenvalue), at->values[0], 1e-8);
        g_assert_cmpint (at->attracting, ==, product < 2);
        g_assert_true (product > 2 || at->criticality == OC_CRITICALITY_SUPERCRITICAL);
        g_assert_true (curve->endings[0] == OC_ENDING_RANGE
                       && curve->endings[1] == OC_ENDING_RANGE);
      }
}

/* A point that rides on a curve is on it to rounding. */
static void
test_projection (void)
{
  const char *model = "x' = a*x*(1 - x(t - b)); a = 1; b = 1";
  g_autoptr (OcCurves) curves =
      find_curves (model, "x=0.1:3", (OcRange){ 1, 3 }, (OcRange){ 0, 2 });
  g_auto (OcProblem) problem = { 0 };
  OcCurveVertex vertex;

  test_steady_problem_init (&problem, model, NULL);
  g_assert_true (oc_curves_project (curves, &problem, 0, (double[]){ 2, 0.9 }, &vertex));
  assert_near (vertex.values[0] * vertex.values[1], G_PI_2, 1e-12);
}

static const OcSpecialPoint *
get_special (const OcCurves *curves, OcSpecialKind kind)
{
  g_assert_cmpuint (curves->n_special, ==, 1);
  g_assert_cmpint (curves->special->kind, ==, kind);
  g_assert_cmpuint (curves->special->n_coefficients, ==, 0);
  return curves->special;
}

/* On the fold a = 0, the root 0 is double where Δ′ (0) = 1 − b vanishes. */
static void
test_special_points (void)
{
  g_autoptr (OcCurves) folding = find_curves ("x' = a - x^2 + b*(x - x(t - 1)); a = 0.1; b = 0.5",
                                              NULL, (OcRange){ -0.1, 0.1 }, (OcRange){ 0.5, 1.5 });
  g_autoptr (OcCurves) crossing =
      find_curves ("x' = -x(t - a) + y^2; y' = -2*y(t - b); a = 1; b = 1", NULL, (OcRange){ 1, 2 },
                   (OcRange){ 0.5, 1 });
  const OcSpecialPoint *both = get_special (crossing, OC_SPECIAL_DOUBLE_HOPF);

  assert_near (get_special (folding, OC_SPECIAL_BOGDANOV_TAKENS)->values[1], 1, 1e-6);
  g_assert_cmpuint (folding->n_curves, ==, 2);
  for (guint k = 0; k < 4; k++)
    g_assert_false (oc_ending_is_early (folding->curves[k / 2].endings[k % 2]));
  assert_near (both->values[0], G_PI_2, 1e-9);
  assert_near (both->values[1], G_PI_4, 1e-9);
  assert_near (both->frequencies[0], 2, 1e-9);
  assert_near (both->frequencies[1], 1, 1e-9);
}

/* The eigenvalues b ± i are on the sector's edge where b = cot (aπ/2). */
static void
test_order_curve (void)
{
  g_autoptr (OcCurves) curves = find_curves ("D^a x = b*x - y; D^a y = x + b*y; a = 0.5; b = 1",
                                             NULL, (OcRange){ 0, 1 }, (OcRange){ -1, 4 });
  g_autoptr (OcCurves) turning_real =
      find_curves ("D^a x = x + y; D^a y = b*x + y; a = 0.5; b = -1", NULL, (OcRange){ 0, 1 },
                   (OcRange){ -4, 0.5 });
  const OcCurve *curve = curves->curves;

  g_assert_cmpuint (turning_real->n_curves, ==, 1);
  for (guint end = 0; end < 2; end++)
    g_assert_false (oc_ending_is_early (turning_real->curves->endings[end]));
  g_assert_cmpuint (curves->n_curves, ==, 1);
  g_assert_true (curve->endings[0] == OC_ENDING_RANGE && curve->endings[1] == OC_ENDING_RANGE);
  for (const OcCurveVertex *at = curve->vertices; at < curve->vertices + curve->n_vertices; at++)
    {
      assert_near (at->values[1], 1 / tan (at->values[0] * G_PI_2), 1e-9);
      g_assert_true (at->attracting && at->criticality == OC_CRITICALITY_NONE);
    }
}

/* x′ = −x(t − τ) has its k-th Hopf point at τ = π/2 + 2πk, where 2k roots are unstable already. The
 * branch may be begun among the many, and come down to the few. */
static void
test_crowded (void)
{
  static const char *const models[] = { "x' = -x(t - a)\na = 1", "x' = -x(t - (3000 - a))\na = 1" };

  for (guint falls = 0; falls < 2; falls++)
    {
      g_autoptr (OcBranches) branches = find_branches (models[falls], NULL, "a", 0, 3000);

      g_assert_true (oc_branches_are_crowded (branches));
      g_assert_cmpuint (branches->n_bifurcations, ==, OC_MAX_UNSTABLE_ROOTS / 2);
      for (guint k = 0; k < branches->n_bifurcations; k++)
        assert_near (falls ? 3000 - branches->bifurcations[branches->n_bifurcations - 1 - k].value
                           : branches->bifurcations[k].value,
                     G_PI_2 + 2 * G_PI * k, 1e-8);
    }
}

static void
test_crowd_without_crossing (void)
{
  g_autoptr (OcBranches) branches = find_branches ("x' = a - x(t - 1000)\na = 1", NULL, "a", 1, 2);

  g_assert_cmpuint (branches->n_branches, ==, 1);
  g_assert_false (oc_branches_are_crowded (branches));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/crossings/types", test_types);
  g_test_add_func ("/crossings/hutchinson", test_hutchinson);
  g_test_add_func ("/crossings/coefficients", test_coefficients);
  g_test_add_func ("/crossings/switches", test_switches);
  g_test_add_func ("/crossings/none-is-missed", test_none_is_missed);
  g_test_add_func ("/crossings/moving-point", test_moving_point);
  g_test_add_func ("/crossings/drag", test_drag);
  g_test_add_func ("/crossings/fold", test_fold);
  g_test_add_func ("/crossings/critical-order", test_critical_order);
  g_test_add_func ("/crossings/close-crossings", test_close_crossings);
  g_test_add_func ("/crossings/delay-curves", test_delay_curves);
  g_test_add_func ("/crossings/projection", test_projection);
  g_test_add_func ("/crossings/special-points", test_special_points);
  g_test_add_func ("/crossings/order-curve", test_order_curve);
  g_test_add_func ("/crossings/crowded", test_crowded);
  g_test_add_func ("/crossings/crowd-without-crossing", test_crowd_without_crossing);
  return g_test_run ();
}
