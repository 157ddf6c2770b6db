/* What the task itself says of an atom or a state, as the keys of `show` and `state`. These read
 * nothing but the task, so they can run while another thread runs a command. */
#pragma once

#include "explain/states/subjects.h"
#include "task/plan.h"

#include <jansson.h>

json_t *inspect_operator(const Task *task, OperatorId id);
json_t *inspect_fact(const Task *task, FactId fact);
/* The state after the plan. It stops at a step that is not applicable: `steps` has those taken. */
json_t *inspect_state(const Task *task, const Plan *plan);
/* The same state by object. `step` says how many were taken. */
json_t *inspect_scene(const Subjects *subjects, const Plan *plan);
/* The steps of a plan in a result. */
Plan plan_from_names(const Task *task, const json_t *names);
