/* A ground condition taken apart into named parts: its literals, and its formula if it has one. */
#pragma once

#include "task/task.h"

typedef VECTOR(GoalPart) Literals;

/* The parts borrow from the condition, and own their texts. */
Literals literals_of(const Task *task, const Condition *condition);
void literals_free(Literals *literals);
