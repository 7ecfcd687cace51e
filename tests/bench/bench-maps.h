#pragma once

/* The five maps of the papers by hand, with their Jacobians, which the compiler drops where they
 * are not used. Whoever includes this defines Real, real_sqrt() and real_pow(). */

typedef struct
{
  Real x, y;
  Real xx, xy, yx, yy;
} Step;

#define BENCH_MAX_VALUES 7
#define BENCH_INLINE static inline __attribute__ ((always_inline))

typedef Step (*MapFunc) (Real x, Real y, const Real *p);

BENCH_INLINE Step
theta_logistic (Real x, Real y, const Real *p)
{
  Real a = p[0], b = p[1], c = p[2], d = p[3], theta = p[4];
  Real crowding = real_pow (x / b, theta), root = real_sqrt (x), slope = 0.5 * y / root;

  return (Step){ a * x * (1 - crowding) - c * y * root,
                 d * y * root,
                 a * (1 - (1 + theta) * crowding) - c * slope,
                 -c * root,
                 d * slope,
                 d * root };
}

BENCH_INLINE Step
root_response (Real x, Real y, const Real *p)
{
  Real mu = p[0], alpha = p[1], beta = p[2], gamma = p[3], delta = p[4];
  Real root = real_sqrt (x * y), half = 0.5 / root;

  return (Step){ x + delta * (mu * x - mu * (x * x) - alpha * root),
                 y + delta * (gamma * root - beta * y),
                 1 + delta * (mu - 2 * mu * x - alpha * y * half),
                 -delta * alpha * x * half,
                 delta * gamma * y * half,
                 1 + delta * (gamma * x * half - beta) };
}

BENCH_INLINE Step
root_response_transformed (Real x, Real y, const Real *p)
{
  Real mu = p[0], alpha = p[1], beta = p[2], gamma = p[3], half = p[4] / 2;

  return (Step){ x + half * (mu * x - mu * (x * x * x) - alpha * y),
                 y + half * (gamma * x - beta * y),
                 1 + half * mu * (1 - 3 * x * x),
                 -half * alpha,
                 half * gamma,
                 1 - half * beta };
}

BENCH_INLINE Step
ratio_harvest (Real x, Real y, const Real *p)
{
  Real r = p[0], a = p[1], b = p[2], d = p[3], h = p[4];
  Real share = x / (x + y), rest = 1 - share;

  return (Step){ r * x * (1 - x) - a * y * share - h * x,
                 -d * y + b * y * share,
                 r * (1 - 2 * x) - a * rest * rest - h,
                 -a * share * share,
                 b * rest * rest,
                 b * share * share - d };
}

BENCH_INLINE Step
fear_effect (Real x, Real y, const Real *p)
{
  Real h = p[0], r = p[1], k = p[2], phi = p[3], b = p[4], c = p[5], d = p[6];
  Real root = real_sqrt (x), slope = 0.5 * y / root, fear = 1 + phi * y, filled = x / k;
  Real growth = r * x * (1 - filled) / fear;

  return (Step){ x + h * (growth - b * y * root),
                 y + h * (c * y * root - d * y),
                 1 + h * (r * (1 - 2 * filled) / fear - b * slope),
                 -h * (phi * growth / fear + b * root),
                 h * c * slope,
                 1 + h * (c * root - d) };
}

/* Calls @sweep with the model's map as a constant, so that it is inlined. */
#define BENCH_DISPATCH(sweep, work, ...)                                                           \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (g_str_equal ((work)->model, "theta-logistic"))                                             \
      sweep (theta_logistic, work, __VA_ARGS__);                                                   \
    else if (g_str_equal ((work)->model, "root-response"))                                         \
      sweep (root_response, work, __VA_ARGS__);                                                    \
    else if (g_str_equal ((work)->model, "root-response-transformed"))                             \
      sweep (root_response_transformed, work, __VA_ARGS__);                                        \
    else if (g_str_equal ((work)->model, "ratio-harvest"))                                         \
      sweep (ratio_harvest, work, __VA_ARGS__);                                                    \
    else                                                                                           \
      sweep (fear_effect, work, __VA_ARGS__);                                                      \
  }                                                                                                \
  G_STMT_END
