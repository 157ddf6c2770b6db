#include "explain/lint/findings.h"

Finding *findings_add(Findings *findings, Severity severity, const char *kind, const char *subject,
                      Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const Remark message = {text_vformat(format, arguments), place};
    va_end(arguments);
    VECTOR_PUSH(*findings, (Finding){severity, kind, mem_strdup(subject), .message = message});
    return &VECTOR_LAST(*findings);
}

size_t findings_count(const Findings *findings, Severity severity) {
    size_t count = 0;
    VECTOR_EACH (finding, *findings)
        count += finding->severity == severity;
    return count;
}

void findings_free(Findings *findings) {
    VECTOR_EACH (finding, *findings) {
        free(finding->subject);
        free(finding->message.text);
        strings_free(&finding->details);
        remarks_free(&finding->chain);
        free(finding->advice);
        VECTOR_FREE(finding->witness);
    }
    VECTOR_FREE(*findings);
}
