#include "explain/repair/repair.h"

void repair_free(Repair *repair) {
    VECTOR_EACH (suspect, repair->suspects)
        free(suspect->reason.text);
    VECTOR_FREE(repair->suspects);
    patch_free(&repair->patch);
    strings_free(&repair->plan);
}

void repairs_free(Repairs *repairs) {
    VECTOR_EACH (repair, repairs->best)
        repair_free(repair);
    VECTOR_FREE(repairs->best);
    edit_list_free(&repairs->edits);
}

char *repair_reason(const Repair *repair) {
    Text text = {0};
    VECTOR_EACH (suspect, repair->suspects)
        text_printf(&text, "%s%s", text.count && *suspect->reason.text ? " " : "",
                    suspect->reason.text);
    if (!text.count)
        text_append(&text, "It works, though nothing else in the model points to it.");
    if (repair->is_made_up)
        text_append(&text, " Check the objects and numbers: others may do as well.");
    return text_take(&text);
}
