#include "tui/jobs/questions.h"

/* Few answers for the detail pane are kept: each move of the cursor asks for one, and it can be as
 * large as a whole listing. */
enum { ANSWERS_KEPT = 128, DETAILS_KEPT = 4 };

const Answer UNANSWERED;

static void answer_clear(Answer *answer) {
    json_decref(answer->result);
    error_clear(&answer->error);
    *answer = (Answer){0};
}

void questions_forget(Questions *questions, bool all) {
    size_t count = 0;
    for (size_t i = 0; i < questions->asked.count; i++) {
        AskedQuestion *question = questions->asked.items[i];
        const size_t kept = question->urgency == URGENCY_DETAIL ? DETAILS_KEPT : ANSWERS_KEPT;
        const bool recent = questions->asked.count - i <= kept;
        if (!all && (recent || question->frame + 1 >= questions->frame)) {
            questions->asked.items[count++] = question;
            continue;
        }
        answer_clear(&question->answer);
        free(question->line);
        free(question);
    }
    questions->asked.count = count;
}

AskedQuestion *questions_ask(Questions *questions, Urgency urgency, Ticks first_turn, char *line) {
    AskedQuestion *question = NULL;
    VECTOR_EACH (each, questions->asked)
        if (!(*each)->first_turn == !first_turn && strcmp((*each)->line, line) == 0)
            question = *each;
    if (question) {
        free(line);
    } else {
        question = NEW(AskedQuestion);
        *question = (AskedQuestion){line, .urgency = urgency, .open = true};
        VECTOR_PUSH(questions->asked, question);
    }
    if (question->frame != questions->frame || urgency < question->urgency)
        question->urgency = urgency;
    question->frame = questions->frame;
    question->first_turn = first_turn;
    return question;
}

void questions_answer(Questions *questions, AskedQuestion *question, Outcome *outcome) {
    Answer *answer = &question->answer;
    if (outcome->error.kind == ERROR_NONE) {
        const bool finished = !outcome->unfinished;
        if (finished || !answer->finished) {
            answer_clear(answer);
            *answer = (Answer){json_incref(outcome->result), .finished = finished};
        }
        /* More turns would only meet the same limit. */
        question->open = !finished && !json_object_get(outcome->result, "stopped_by");
    } else {
        if (!answer->finished)
            error_move(&answer->error, &outcome->error);
        question->open = false;
    }
    answer->version = ++questions->version;
}
