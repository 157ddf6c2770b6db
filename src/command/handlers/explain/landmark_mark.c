#include "command/handlers/explain/landmark_mark.h"

#include "command/handlers/plans/price.h"

LandmarkMark landmark_mark(const json_t *row) {
    const json_t *unrouted = json_object_get(row, "any_length_without_route");
    if (true_at(row, "by_route") || json_is_false(unrouted))
        return LANDMARK_BY_ROUTE;
    if (!json_object_get(row, "any_length") || json_is_null(unrouted))
        return LANDMARK_UNDECIDED;
    return true_at(row, "any_length") ? LANDMARK_AT_ANY_LENGTH : LANDMARK_WITHIN_BOUNDS;
}

/* The shortest plan without it need not be the cheapest. */
Phrase avoidance_phrase(const json_t *row) {
    const Phrase cost = amount_at(row, "without_cost", "");
    return phrase("avoidable in %s%s%s", price_phrase(row, "without", "step").text,
                  *cost.text ? ", or at cost " : "", cost.text);
}
