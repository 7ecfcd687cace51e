#pragma once

/* Which attractor an orbit has reached. An attractor is known by a sample of its states, and an
 * orbit is on it if it comes as near to those as the attractor's own orbit does when it goes on
 * (after Datseris and Wagemakers, Effortless estimation of basins of attraction, 2022). */

#include "analysis/attractor/oc-classifier.h"

G_BEGIN_DECLS

/* One thread's tools, for one set of parameter values. */
typedef struct _OcMatcher OcMatcher;

/* @scale is a typical size for each variable, and only says what is as good as 0. */
OcMatcher *oc_matcher_new (const OcProblem *problem, const double *scale);
void oc_matcher_set_parameter (OcMatcher *self, guint index, double value);
void oc_matcher_free (OcMatcher *self);

/* How much to take of an orbit that does not repeat. */
typedef struct
{
  guint n_runs; /* of 512 successive points */
  guint gap;    /* steps that are passed over between them, counted as a budget's are */
} OcSampling;

typedef struct _OcAttractorSample OcAttractorSample;

/* @finding must have reached something. If @job is cancelled, the sample is merely poor. */
OcAttractorSample *oc_attractor_sample_new (OcMatcher *matcher, const OcFinding *finding,
                                            OcSampling sampling, OcJob *job);
void oc_attractor_sample_free (OcAttractorSample *self);

/* Makes it reach at least as far as @other, a sample of the same finding. */
void oc_attractor_sample_share_reach (OcAttractorSample *self, const OcAttractorSample *other);

OcOutcome oc_attractor_sample_get_outcome (const OcAttractorSample *self);

/* The index of the one of @samples on which @finding lies, or -1. NULL ones are passed over. The
 * members of a neutral family count as one. */
int oc_matcher_find (OcMatcher *self, const GPtrArray *samples, const OcFinding *finding);

/* Whether @state is within its reach. */
gboolean oc_attractor_sample_reaches (const OcAttractorSample *self, const OcState *state);
gboolean oc_attractor_sample_holds (const OcAttractorSample *self, double time,
                                    const double *variables);

/* Whether none of @other is. */
gboolean oc_attractor_sample_is_apart (const OcAttractorSample *self,
                                       const OcAttractorSample *other);

/* Whether nearly all of @other lies on @self. */
gboolean oc_attractor_sample_covers (const OcAttractorSample *self, const OcAttractorSample *other);

/* Whether they are of one attractor: the orbit of either stays on the other for a whole run. */
gboolean oc_attractor_sample_meets (const OcAttractorSample *self, const OcAttractorSample *other);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcAttractorSample, oc_attractor_sample_free)

G_END_DECLS
