#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  double size;  /* the squared amplitude */
  double drift; /* the rate at which the amplitude's logarithm grows */
  double noise; /* the error of the drift */
} OcSpiralSample;

/* What is known of how a slow spiral's drift depends on its size. Zero it to begin. */
typedef struct
{
  OcSpiralSample older; /* of a clearly different size from the newer; size 0 if there is none */
  OcSpiralSample newer;
} OcSpiral;

typedef enum
{
  OC_SPIRAL_MOVING,
  OC_SPIRAL_SINKS,   /* the drift is inwards all the way to the centre */
  OC_SPIRAL_SETTLED, /* it is on a closed curve that attracts */
  OC_SPIRAL_NEUTRAL, /* there is no drift, here or at the centre */
} OcSpiralFate;

typedef struct
{
  OcSpiralFate fate;
  double leap; /* if moving: the factor by which the amplitude may safely be changed */
} OcSpiralAdvice;

/* @rate is the drift at the centre, from the eigenvalue: exactly 0 where that is neutral.
 * @tolerance is how far a settled size may be from its limit, relative. */
OcSpiralAdvice oc_spiral_add (OcSpiral *self, OcSpiralSample sample, double rate, double tolerance);

G_END_DECLS
