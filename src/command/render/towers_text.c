#include "command/render/towers_text.h"

#include "base/text/unicode.h"

/* The rule and the caption below the towers, and a few other lines of the scene. */
enum { OTHER_LINES = 3, TALLEST_UPRIGHT = 24, GROUP_GAP = 3 };

/* The towers that stand, or those that the goal wants. */
typedef struct {
    const json_t *towers;
    const char *caption;
    bool is_goal;
} TowerGroup;

static Tone member_tone(const TowerGroup *group, const json_t *member) {
    return !group->is_goal && part_is(member, "added") ? TONE_ACCENT
           : true_at(member, "goal")                   ? TONE_GOOD
                                                       : TONE_PLAIN;
}

/* Only the goal's members have a mark, or a space in its place. */
static void write_member(Page *page, const TowerGroup *group, const json_t *member) {
    const bool is_open = part_is(member, "wanted");
    if (group->is_goal)
        page_write(page, is_open ? TONE_NOTICE : TONE_GOOD, "%s",
                   is_open                   ? scene_marks(page->style.unicode)->open
                   : true_at(member, "goal") ? scene_marks(page->style.unicode)->reached
                                             : " ");
    page_write(page, member_tone(group, member), "%s", string_at(member, "name"));
}

static size_t member_columns(const TowerGroup *group, const json_t *member) {
    return member ? group->is_goal + unicode_columns(string_at(member, "name")) : 0;
}

static size_t tower_columns(const TowerGroup *group, const json_t *tower) {
    size_t widest = 0;
    for (size_t i = 0; i < json_array_size(tower); i++) {
        const size_t columns = member_columns(group, json_array_get(tower, i));
        widest = columns > widest ? columns : widest;
    }
    return widest;
}

static size_t towers_columns(const TowerGroup *group) {
    size_t columns = 0;
    for (size_t i = 0; i < json_array_size(group->towers); i++)
        columns += (i > 0) + tower_columns(group, json_array_get(group->towers, i));
    return columns;
}

static size_t group_columns(const TowerGroup *group) {
    const size_t towers = towers_columns(group), caption = unicode_columns(group->caption);
    return towers > caption ? towers : caption;
}

static size_t group_height(const TowerGroup *group) {
    size_t height = 0;
    for (size_t i = 0; i < json_array_size(group->towers); i++) {
        const size_t members = json_array_size(json_array_get(group->towers, i));
        height = members > height ? members : height;
    }
    return height;
}

static void write_spaces(Page *page, size_t columns) {
    page_write(page, TONE_PLAIN, "%*s", (int)columns, "");
}

/* Level 0 is the caption, 1 the rule, and the members stand from 2 up. */
static void write_level(Page *page, const TowerGroup *group, size_t level) {
    const size_t width = group_columns(group);
    if (level == 0)
        page_write(page, TONE_FAINT, "%s%*s", group->caption,
                   (int)(width - unicode_columns(group->caption)), "");
    for (size_t i = 0; level == 1 && i < width; i++)
        page_write(page, TONE_FAINT, "%s", scene_marks(page->style.unicode)->rule);
    if (level < 2)
        return;
    for (size_t i = 0; i < json_array_size(group->towers); i++) {
        const json_t *tower = json_array_get(group->towers, i);
        const json_t *member = json_array_get(tower, level - 2);
        write_spaces(page, i > 0);
        if (member)
            write_member(page, group, member);
        write_spaces(page, tower_columns(group, tower) - member_columns(group, member));
    }
    write_spaces(page, width - towers_columns(group));
}

/* Each reads as its facts do: "a on b on c (ontable)". */
static void write_lines(Page *page, const json_t *chain, const TowerGroup *group, unsigned indent) {
    const char *relation = string_at(chain, "relation");
    for (size_t i = 0; i < json_array_size(group->towers); i++) {
        const json_t *tower = json_array_get(group->towers, i);
        const size_t height = json_array_size(tower);
        const bool is_grounded = json_object_get(json_array_get(tower, 0), "role");
        if (height == 1 && !is_grounded)
            continue;
        WordFlow flow = {page, .hang = indent + 2};
        flow_reserve(&flow, indent, group->is_goal ? strlen("goal: ") : 0);
        page_write(page, TONE_FAINT, "%s", group->is_goal ? "goal: " : "");
        for (size_t n = 0; n < height; n++) {
            const size_t level = true_at(chain, "upper_first") ? height - 1 - n : n;
            const json_t *member = json_array_get(tower, level);
            const bool has_gap = n && (!group->is_goal || json_object_get(member, "role"));
            char *before = text_format("%s%s", n ? relation : "", has_gap ? " " : "");
            char *after =
                text_format(!level && is_grounded ? " (%s)" : "%.0s", string_at(chain, "ground"));
            flow_reserve(&flow, n > 0,
                         unicode_columns(before) + member_columns(group, member) +
                             unicode_columns(after));
            page_write(page, TONE_FAINT, "%s", before);
            write_member(page, group, member);
            page_write(page, TONE_FAINT, "%s", after);
            free(before);
            free(after);
        }
        page_end_line(page);
    }
}

void page_towers(Page *page, const json_t *chain, SceneFrame frame) {
    const TowerGroup now = {array_at(chain, "towers"), chain_caption(chain), false};
    const TowerGroup goal = {array_at(chain, "goal"), "goal", true};
    const size_t goal_height = group_height(&goal);
    const size_t height = goal_height > group_height(&now) ? goal_height : group_height(&now);
    const size_t columns =
        frame.indent + group_columns(&now) + (goal_height ? GROUP_GAP + group_columns(&goal) : 0);
    if (columns > page->style.width ||
        height + OTHER_LINES > (frame.height ? frame.height : TALLEST_UPRIGHT)) {
        write_lines(page, chain, &now, frame.indent);
        write_lines(page, chain, &goal, frame.indent);
        return;
    }
    for (size_t level = height + 2; level-- > 0;) {
        write_spaces(page, frame.indent);
        write_level(page, &now, level);
        write_spaces(page, GROUP_GAP);
        if (goal_height)
            write_level(page, &goal, level);
        page_end_line(page);
    }
}
