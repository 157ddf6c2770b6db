#include "read/ground/database.h"

#include <string.h>

static void register_shape(Database *database, const LiftedAtom *atom) {
    const size_t length = atom_key(atom, NULL, database->key);
    for (uint32_t i = 0; i < atom->arguments.count; i++)
        database->key[i + 1] = atom->arguments.items[i].is_variable ? NO_ID : 0;
    const uint32_t fresh = intern_count(&database->shapes);
    if (intern(&database->shapes, database->key, length) != fresh)
        return;
    while (database->shapes_of.count <= atom->predicate)
        VECTOR_PUSH(database->shapes_of, (IdVector){0});
    VECTOR_PUSH(database->shapes_of.items[atom->predicate], fresh);
}

static uint32_t selection_of(Database *database, const LiftedAtom *atom) {
    const uint32_t selection =
        intern(&database->selections, database->key, atom_key(atom, NULL, database->key));
    if (selection == database->selected.count) {
        VECTOR_PUSH(database->selected, NULL);
        register_shape(database, atom);
    }
    return selection;
}

View *database_view(Database *database, const Scope *scope, const LiftedAtom *atom,
                    const uint32_t **variables) {
    /* A view is known by its arguments, followed by its selection. */
    ViewArgument key[LIMIT_VARIABLES + 1];
    uint32_t *columns = ARENA_NEW(&database->arena, uint32_t, atom->arguments.count), width = 0;
    for (uint32_t i = 0; i < atom->arguments.count; i++) {
        const Term *term = &atom->arguments.items[i];
        key[i] = (ViewArgument){NO_ID, NO_ID};
        if (!term->is_variable)
            continue;
        for (key[i].column = 0; key[i].column < width && columns[key[i].column] != term->index;)
            key[i].column++;
        if (key[i].column == width) {
            columns[width++] = term->index;
            key[i].type = scope->items[term->index].type;
        }
    }
    *variables = columns;
    const uint32_t selection = selection_of(database, atom);
    key[atom->arguments.count] = (ViewArgument){selection, 0};
    const uint32_t id =
        intern(&database->view_keys, key, (atom->arguments.count + 1) * sizeof *key);
    if (id == database->views.count) {
        View *view = ARENA_NEW(&database->arena, View, 1);
        *view = (View){.arguments = intern_key(&database->view_keys, id),
                       .width = width,
                       .next = database->selected.items[selection]};
        database->selected.items[selection] = view;
        VECTOR_PUSH(database->views, view);
    }
    return database->views.items[id];
}

static void offer(Database *database, View *view, uint32_t atom, IdList objects) {
    VECTOR_RESERVE(view->cells, view->cells.count + view->width);
    uint32_t *row = view->cells.items + view->cells.count;
    for (uint32_t i = 0; i < objects.count; i++) {
        const ViewArgument argument = view->arguments[i];
        if (argument.column == NO_ID)
            continue;
        if (argument.type == NO_ID
                ? row[argument.column] != objects.items[i]
                : !bitset_has(database->model->types.items[argument.type].objects,
                              objects.items[i]))
            return;
        row[argument.column] = objects.items[i];
    }
    view->cells.count += view->width;
    view->row_count++;
    VECTOR_PUSH(view->atoms, atom);
    if (!view->listed)
        VECTOR_PUSH(database->grown, view);
    view->listed = true;
}

void database_publish_next(Database *database) {
    const uint32_t number = database->published++;
    const uint32_t *atom = intern_key(&database->atoms, number);
    const size_t length = intern_length(&database->atoms, number);
    const IdList objects = key_arguments(&database->atoms, number);
    if (atom[0] >= database->shapes_of.count)
        return;
    VECTOR_EACH (id, database->shapes_of.items[atom[0]]) {
        const uint32_t *shape = intern_key(&database->shapes, *id);
        database->key[0] = atom[0];
        for (uint32_t i = 1; i <= objects.count; i++)
            database->key[i] = shape[i] == NO_ID ? NO_ID : atom[i];
        const uint32_t selection = intern_find(&database->selections, database->key, length);
        if (selection != NO_ID)
            for (View *view = database->selected.items[selection]; view; view = view->next)
                offer(database, view, number, objects);
    }
}

static void catch_up(const View *view, RowIndex *index) {
    if (index->head_count <= view->row_count) {
        free(index->heads);
        index->head_count = 2 * view->row_count + 1;
        index->heads = ids_new_unset(index->head_count);
        index->links.count = 0;
    }
    for (uint32_t row = (uint32_t)index->links.count; row < view->row_count; row++) {
        uint64_t hash = 0;
        VECTOR_EACH (column, index->columns)
            hash = row_hash_add(hash, view_row(view, row)[*column]);
        uint32_t *head = &index->heads[row_index_slot(index, hash)];
        VECTOR_PUSH(index->links, *head);
        *head = row;
    }
}

const RowIndex *view_index(Database *database, View *view, IdList columns) {
    RowIndex *index = view->indexes;
    while (index &&
           (index->columns.count != columns.count ||
            memcmp(index->columns.items, columns.items, columns.count * sizeof(uint32_t)) != 0))
        index = index->next;
    if (!index) {
        index = ARENA_NEW(&database->arena, RowIndex, 1);
        index->columns = (IdList){ARENA_KEEP(&database->arena, columns), columns.count};
        index->next = view->indexes;
        view->indexes = index;
    }
    catch_up(view, index);
    return index;
}

void database_free(Database *database) {
    VECTOR_EACH (view, database->views) {
        for (RowIndex *index = (*view)->indexes; index; index = index->next) {
            free(index->heads);
            free(index->links.items);
        }
        free((*view)->cells.items);
        free((*view)->atoms.items);
        free((*view)->readers.items);
    }
    id_vectors_free(database->shapes_of.items, database->shapes_of.count);
    free(database->views.items);
    free(database->selected.items);
    free(database->grown.items);
    intern_free(&database->atoms);
    intern_free(&database->view_keys);
    intern_free(&database->selections);
    intern_free(&database->shapes);
    arena_free(&database->arena);
}
