/* Draws states like those that the search will meet, by diving from its frontier. */
#pragma once

#include "ddnnf/compile/search.h"
#include "ddnnf/compile/tuning/tuner.h"

SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, Budget *budget);
