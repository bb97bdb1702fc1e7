/* What is known when a plan's words have ended. It claims that there are no more only with a proof.
 */
#ifndef BCHMIN_PLANNER_REPORT_H
#define BCHMIN_PLANNER_REPORT_H

#include "plan.h"

/* Says why the stream ended short of the goal, after this run's `words`. */
void report_shortfall(const plan *p, uint64_t words, bchmin_error *error);

/* Says what --all leaves out, or may. The message is empty if it leaves out nothing. */
void report_scope(const plan *p, bchmin_error *remark);

#endif
