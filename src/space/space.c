#include "space/space.h"

#include "space/history.h"

struct Space {
    Settings settings; /* its paths are those of `loaded` */
    LoadedTask loaded;
    Portfolio *portfolio;
    bool horizon_known, cost_bound_known;
    uint32_t horizon;
    CostBound cost_bound;
    Query *loopless; /* NULL unless the plans are to be */
    bool is_provisional;
    HorizonSpec provisional_spec;
    uint32_t provisional_base;
    History history;
    Entries in_force, set_aside; /* the two parts of the current route, borrowed from it */
    PlanScope route;             /* only its constraints, as space_constraints gives them */
    uint64_t revision;
    char *paused_question; /* NULL unless there is such work */
    void *paused_work;
    void (*release_paused)(void *work);
};

Space *space_new(const Settings *settings, LoadedTask loaded) {
    Space *space = NEW(Space);
    *space = (Space){.settings = *settings, .loaded = loaded, .history = history_new((Entries){0})};
    settings_set_files(&space->settings, loaded.domain_path, loaded.problem_path);
    space->settings.threads = settings_threads(settings);
    space->portfolio = space_sibling(space, loaded.task);
    space->cost_bound_known = settings->max_cost.kind == COST_NONE;
    space->horizon_known = settings->horizon.kind == HORIZON_FIXED;
    space->horizon = space->horizon_known ? (uint32_t)settings->horizon.amount : 0;
    return space;
}

bool space_open(const Settings *settings, Budget *budget, Space **opened, Error *error) {
    LoadedTask loaded;
    if (!settings_read_task(settings, 0, budget, &loaded, error))
        return false;
    *opened = space_new(settings, loaded);
    return true;
}

void space_free(Space *space) {
    if (!space)
        return;
    space_take_paused(space, "");
    scope_release(&space->route);
    query_free(space->cost_bound.query);
    query_free(space->loopless);
    history_free(&space->history);
    VECTOR_FREE(space->in_force);
    VECTOR_FREE(space->set_aside);
    portfolio_free(space->portfolio);
    loaded_task_free(&space->loaded);
    free(space);
}

const LoadedTask *space_loaded(const Space *space) {
    return &space->loaded;
}

const Task *space_task(const Space *space) {
    return space->loaded.task;
}

const Settings *space_settings(const Space *space) {
    return &space->settings;
}

Portfolio *space_portfolio(Space *space) {
    return space->portfolio;
}

Portfolio *space_sibling(const Space *space, const Task *task) {
    return portfolio_new(task, space->settings.engine, space->settings.threads);
}

void space_pause(Space *space, const char *question, void *work, void (*release)(void *work)) {
    space->paused_question = mem_strdup(question);
    space->paused_work = work;
    space->release_paused = release;
}

void *space_take_paused(Space *space, const char *question) {
    if (!space->paused_question)
        return NULL;
    const bool is_wanted = strcmp(space->paused_question, question) == 0;
    if (!is_wanted)
        space->release_paused(space->paused_work);
    free(space->paused_question);
    space->paused_question = NULL;
    return is_wanted ? space->paused_work : NULL;
}

uint64_t space_revision(const Space *space) {
    return space->revision;
}

/* ---- The bounds ---- */

static void gather_constraints(Space *space) {
    const Query *head[2];
    size_t count = 0;
    if (space->cost_bound.query)
        head[count++] = space->cost_bound.query;
    if (space->loopless)
        head[count++] = space->loopless;
    scope_release(&space->route);
    space->route = scope_with_entries((PlanScope){0, {head, count}}, space_route(space));
}

void space_set_loopless(Space *space, bool loopless) {
    query_free(space->loopless);
    space->loopless = loopless ? query_loopless() : NULL;
    gather_constraints(space);
}

bool space_open_scope(Space *space, Budget *budget, PlanScope *scope, Error *error) {
    if (!space->cost_bound_known) {
        if (!cost_bound_resolve(space->portfolio, space->settings.max_cost, budget,
                                &space->cost_bound, error))
            return false;
        space->cost_bound_known = true;
        gather_constraints(space);
    }
    *scope = (PlanScope){NO_HORIZON, space_constraints(space)};
    return true;
}

bool space_resolve(Space *space, HorizonSpec spec, Budget *budget, uint32_t *horizon,
                   Error *error) {
    Settings settings = space->settings;
    settings.horizon = spec;
    PlanScope scope;
    return space_open_scope(space, budget, &scope, error) &&
           settings_horizon(&settings, space->cost_bound.query, space->portfolio, budget, horizon,
                            error);
}

bool space_scope(Space *space, Budget *budget, PlanScope *scope, Error *error) {
    if ((!space->horizon_known || !space->cost_bound_known) &&
        !space_resolve(space, space->settings.horizon, budget, &space->horizon, error))
        return false;
    space->horizon_known = true;
    *scope = (PlanScope){space->horizon, space_constraints(space)};
    return true;
}

bool space_scope_so_far(Space *space, Budget *budget, PlanScope *scope, bool *exact, Error *error) {
    *exact = space_scope(space, budget, scope, error);
    if (*exact || !error_stopped_short(error))
        return *exact;
    *scope = (PlanScope){NO_HORIZON, space_constraints(space)};
    const LengthBounds bounds = portfolio_bounds(space->portfolio, (Constraints){0});
    uint32_t longest;
    if (space->cost_bound_known && !settings_length_by_cost(&space->settings) &&
        bounds.at_most != NO_ID &&
        horizon_steps(space->settings.horizon, bounds.at_most, &longest, error))
        scope->horizon = longest;
    error_clear(error);
    return true;
}

bool space_known_horizon(const Space *space, uint32_t *horizon) {
    *horizon = space->horizon;
    return space->horizon_known;
}

void space_set_horizon(Space *space, HorizonSpec spec, uint32_t steps) {
    space->settings.horizon = spec;
    space->horizon = steps;
    space->horizon_known = true;
    space->is_provisional = false;
    space->revision++;
}

void space_unset_horizon(Space *space, HorizonSpec spec) {
    space_set_horizon(space, spec, 0);
    space->horizon_known = false;
}

void space_set_provisional_horizon(Space *space, HorizonSpec spec, uint32_t best, uint32_t steps) {
    HorizonSpec fixed = spec;
    fixed.kind = HORIZON_FIXED;
    fixed.amount = steps;
    space_set_horizon(space, fixed, steps);
    space->is_provisional = true;
    space->provisional_spec = spec;
    space->provisional_base = best;
}

bool space_provisional(const Space *space, uint32_t *best) {
    *best = space->provisional_base;
    return space->is_provisional;
}

HorizonSpec space_margin(const Space *space) {
    const HorizonSpec spec =
        space->is_provisional ? space->provisional_spec : space->settings.horizon;
    return spec.kind == HORIZON_FIXED ? (HorizonSpec){0} : spec;
}

const CostBound *space_known_cost_bound(const Space *space) {
    return space->cost_bound_known ? &space->cost_bound : NULL;
}

void space_set_max_cost(Space *space, CostSpec spec, CostBound bound, uint32_t horizon) {
    query_free(space->cost_bound.query);
    space->settings.max_cost = spec;
    space->cost_bound = bound;
    space->cost_bound_known = true;
    gather_constraints(space);
    space->horizon = horizon;
    space->horizon_known = true;
    space->revision++;
    /* Those horizons were worked out under another bound. */
    VECTOR_EACH (change, space->history.changes)
        change->stretched = false;
}

static HorizonSetting horizon_setting(const Space *space) {
    return (HorizonSetting){space->settings.horizon, space->horizon, space->is_provisional};
}

static void restore_horizon(Space *space, HorizonSetting setting) {
    space_set_horizon(space, setting.spec, setting.steps);
    space->is_provisional = setting.is_provisional;
}

void space_stretch(Space *space, uint32_t steps) {
    const HorizonSetting before = horizon_setting(space);
    HorizonSetting after = {{HORIZON_FIXED, steps, true}, steps, before.is_provisional};
    if (before.spec.kind == HORIZON_PLUS && !settings_length_by_cost(&space->settings))
        after.spec = (HorizonSpec){HORIZON_PLUS, before.spec.amount + steps - before.steps,
                                   before.spec.chosen};
    RouteChange *change = &space->history.changes.items[space->history.current];
    *change = (RouteChange){change->route, true, before, after};
    restore_horizon(space, after);
}

/* ---- The route ---- */

const Entries *space_route(const Space *space) {
    return &space->in_force;
}

const Entries *space_set_aside(const Space *space) {
    return &space->set_aside;
}

const Entries *space_whole_route(const Space *space) {
    return history_route(&space->history);
}

Constraints space_constraints(const Space *space) {
    return space->route.constraints;
}

Plan space_prefix(const Space *space) {
    Plan prefix = {0};
    VECTOR_EACH (entry, *space_route(space))
        if (entry->kind == ENTRY_STEP && entry->query->atoms.ids.count)
            VECTOR_PUSH(prefix, entry->query->atoms.ids.items[0]);
    return prefix;
}

static void route_changed(Space *space) {
    space->in_force.count = space->set_aside.count = 0;
    VECTOR_EACH (entry, *space_whole_route(space)) {
        Entries *part = entry->reason ? &space->set_aside : &space->in_force;
        VECTOR_PUSH(*part, *entry);
    }
    gather_constraints(space);
    space->revision++;
}

void space_set_route(Space *space, Entries route) {
    history_push(&space->history, route);
    route_changed(space);
}

/* The current entries, shared, but for one (which may be NULL) and for the steps in force after the
 * first few. */
static Entries route_without(const Space *space, const Entry *dropped, uint32_t steps_kept) {
    Entries kept = {0};
    VECTOR_EACH (entry, *space_whole_route(space))
        if ((!dropped || entry->argument != dropped->argument) &&
            (entry->kind != ENTRY_STEP || entry->reason || entry->query->step <= steps_kept))
            VECTOR_PUSH(kept, *entry);
    return kept;
}

void space_extend(Space *space, Entries *entries) {
    if (entries->count) {
        Entries route = route_without(space, NULL, UINT32_MAX);
        VECTOR_EACH (entry, *entries)
            VECTOR_PUSH(route, *entry);
        space_set_route(space, route);
    }
    VECTOR_FREE(*entries);
}

void space_set_prefix(Space *space, const Plan *prefix) {
    Entries route = route_without(space, NULL, 0);
    for (uint32_t i = 0; i < prefix->count; i++)
        VECTOR_PUSH(route, entry_step(space_task(space), prefix->items[i], i + 1));
    space_set_route(space, route);
}

void space_drop(Space *space, size_t position) {
    const Entry *entry = &space->in_force.items[position];
    const uint32_t steps_kept = entry->kind == ENTRY_STEP ? entry->query->step : UINT32_MAX;
    space_set_route(space, route_without(space, entry, steps_kept));
}

void space_drop_aside(Space *space, size_t position) {
    const Entry *first = &space->set_aside.items[position];
    Entries route = route_without(space, first, UINT32_MAX);
    VECTOR(PrefixKey) gone = {0};
    if (first->kind == ENTRY_STEP)
        VECTOR_PUSH(gone, prefix_key_with(first->after, first->argument));
    while (gone.count) {
        const PrefixKey key = VECTOR_POP(gone);
        for (size_t i = route.count; i-- > 0;) {
            const Entry *entry = &route.items[i];
            if (entry->reason && entry->kind == ENTRY_STEP &&
                prefix_keys_equal(entry->after, key)) {
                VECTOR_PUSH(gone, prefix_key_with(key, entry->argument));
                VECTOR_REMOVE(route, i);
            }
        }
    }
    VECTOR_FREE(gone);
    space_set_route(space, route);
}

void space_reset(Space *space, bool only_aside) {
    Entries kept = only_aside ? space->in_force : (Entries){0};
    if (kept.count == space_whole_route(space)->count)
        return;
    VECTOR_DETACH(kept);
    space_set_route(space, kept);
}

/* The entries before `end`, shared, and the later ones that are set aside. */
static Entries route_up_to(const Entries *route, size_t end) {
    Entries part = {0};
    for (size_t i = 0; i < route->count; i++)
        if (i < end || route->items[i].reason)
            VECTOR_PUSH(part, route->items[i]);
    return part;
}

void space_begin_route(Space *space, Entries route) {
    history_free(&space->history);
    space->history = history_new(route_up_to(&route, 0));
    for (size_t i = 0; i < route.count; i++)
        if (!route.items[i].reason)
            history_push(&space->history, route_up_to(&route, i + 1));
    VECTOR_FREE(route);
    route_changed(space);
}

bool space_undo(Space *space) {
    if (!space->history.current)
        return false;
    const RouteChange *change = &space->history.changes.items[space->history.current--];
    if (change->stretched && space->horizon == change->after.steps)
        restore_horizon(space, change->before);
    route_changed(space);
    return true;
}

bool space_redo(Space *space) {
    if (space->history.current + 1 == space->history.changes.count)
        return false;
    const RouteChange *change = &space->history.changes.items[++space->history.current];
    if (change->stretched && space->horizon < change->after.steps)
        restore_horizon(space, change->after);
    route_changed(space);
    return true;
}
