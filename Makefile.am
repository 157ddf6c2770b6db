AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) -DPLANSCOPE_DATADIR='"$(pkgdatadir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread
AM_CXXFLAGS = -std=c++17 -Wall -Wextra -pthread
AM_LDFLAGS = -pthread
AM_MAKEFLAGS = --no-print-directory

EXTRA_DIST = LICENSE README.md data quickstart
DISTCLEANFILES = planscope-data

# ---- The library: everything but main, folder by folder in the order of the layers ----

noinst_LIBRARIES = libplanscope.a
libplanscope_a_AR = $(AR) cr
libplanscope_a_SOURCES =

libplanscope_a_SOURCES += \
	src/base/arena.c src/base/budget.c src/base/digraph.c src/base/error.c src/base/file.c \
	src/base/intern.c src/base/machine.c src/base/memory.c src/base/random.c src/base/share.c \
	src/base/spelling.c src/base/state_folder.c src/base/strings.c src/base/text.c \
	src/base/unicode.c src/base/vector.c

libplanscope_a_SOURCES += \
	src/task/invariants.c src/task/mutex_groups.c src/task/pairs.c src/task/plan.c \
	src/task/state.c src/task/vocabulary.c

libplanscope_a_SOURCES += \
	src/task/build/builder.c src/task/build/fold.c src/task/build/formula_pool.c \
	src/task/build/name_order.c src/task/build/possible.c src/task/build/strata.c

libplanscope_a_SOURCES += \
	src/read/bundled.c src/read/diagnostics.c src/read/domain_search.c src/read/model.c \
	src/read/place.c src/read/plan_file.c src/read/read.c src/read/source.c

libplanscope_a_SOURCES += \
	src/read/pddl/atoms.c src/read/pddl/brackets.c src/read/pddl/conditions.c \
	src/read/pddl/domain.c src/read/pddl/effects.c src/read/pddl/lexer.c src/read/pddl/names.c \
	src/read/pddl/numbers.c src/read/pddl/parser.c src/read/pddl/problem.c \
	src/read/pddl/requirements.c src/read/pddl/stratification.c src/read/pddl/syntax.c \
	src/read/pddl/types.c

libplanscope_a_SOURCES += \
	src/read/ground/costs.c src/read/ground/database.c src/read/ground/ground.c \
	src/read/ground/idle.c src/read/ground/instantiate.c src/read/ground/join_plan.c \
	src/read/ground/join_run.c src/read/ground/reach.c src/read/ground/relax.c

libplanscope_a_SOURCES += \
	src/read/sas/facts.c src/read/sas/names.c src/read/sas/operators.c src/read/sas/parse.c \
	src/read/sas/sas.c

libplanscope_a_SOURCES += \
	src/query/atoms.c src/query/formula_text.c src/query/holds.c src/query/monitor.c \
	src/query/names.c src/query/parse.c src/query/pattern.c src/query/query.c \
	src/query/scanner.c

libplanscope_a_SOURCES += \
	src/sat/analysis.c src/sat/backbone.c src/sat/choices.c src/sat/cnf.c src/sat/conditions.c \
	src/sat/definitions.c src/sat/derived.c src/sat/dimacs.c src/sat/encoding.c \
	src/sat/engine.c src/sat/implied.c src/sat/landmarks.c src/sat/number.c \
	src/sat/operator_tree.c src/sat/pool.c src/sat/prover.c src/sat/relaxed_task.c \
	src/sat/shortest.c src/sat/solver.cpp src/sat/survey.c src/sat/variations.c

libplanscope_a_SOURCES += \
	src/ddnnf/circuit.c src/ddnnf/compiler.c

libplanscope_a_SOURCES += \
	src/ddnnf/compile/applicable.c src/ddnnf/compile/clashes.c src/ddnnf/compile/cut_policy.c \
	src/ddnnf/compile/dynamics.c src/ddnnf/compile/expander.c src/ddnnf/compile/extraction.c \
	src/ddnnf/compile/families.c src/ddnnf/compile/graph.c src/ddnnf/compile/guide.c \
	src/ddnnf/compile/labels.c src/ddnnf/compile/layout.c src/ddnnf/compile/lmcut.c \
	src/ddnnf/compile/lumping.c src/ddnnf/compile/necessity.c src/ddnnf/compile/pacer.c \
	src/ddnnf/compile/partition.c src/ddnnf/compile/patterns.c src/ddnnf/compile/projection.c \
	src/ddnnf/compile/relaxation.c src/ddnnf/compile/sampler.c src/ddnnf/compile/saturation.c \
	src/ddnnf/compile/search.c src/ddnnf/compile/symmetry.c src/ddnnf/compile/tally.c \
	src/ddnnf/compile/tuner.c

libplanscope_a_SOURCES += \
	src/ddnnf/reason/avoid.c src/ddnnf/reason/company.c src/ddnnf/reason/completions.c \
	src/ddnnf/reason/count_without.c src/ddnnf/reason/counts.c src/ddnnf/reason/diverse.c \
	src/ddnnf/reason/events.c src/ddnnf/reason/export_dot.c src/ddnnf/reason/export_nnf.c \
	src/ddnnf/reason/first_steps.c src/ddnnf/reason/flow.c src/ddnnf/reason/layers.c \
	src/ddnnf/reason/next.c src/ddnnf/reason/plan_graph.c src/ddnnf/reason/plans.c \
	src/ddnnf/reason/product.c src/ddnnf/reason/readings.c src/ddnnf/reason/set.c \
	src/ddnnf/reason/shares.c src/ddnnf/reason/significance.c \
	src/ddnnf/reason/significance_timed.c src/ddnnf/reason/verdicts.c

libplanscope_a_SOURCES += \
	src/space/ask.c src/space/carryover.c src/space/entry.c src/space/history.c \
	src/space/memo.c src/space/questions.c src/space/race.c src/space/reasoner.c \
	src/space/saved.c src/space/scope.c src/space/settings.c src/space/space.c \
	src/space/subsets.c

libplanscope_a_SOURCES += \
	src/explain/chain.c src/explain/conflict.c src/explain/ending.c src/explain/evaluate.c \
	src/explain/explanation.c src/explain/goals.c src/explain/inquiry.c src/explain/lint.c \
	src/explain/lint_declarations.c src/explain/lint_deletes.c src/explain/lint_slips.c \
	src/explain/literals.c src/explain/needs.c src/explain/order.c src/explain/patterns.c \
	src/explain/reach.c src/explain/refute.c src/explain/remark.c src/explain/remedy.c \
	src/explain/replay.c src/explain/shapes.c src/explain/stuck.c src/explain/sweep.c \
	src/explain/trial.c src/explain/why_brave.c src/explain/why_query.c \
	src/explain/why_space.c

libplanscope_a_SOURCES += \
	src/command/assert_command.c src/command/atom_commands.c src/command/build_commands.c \
	src/command/call.c src/command/change.c src/command/complete.c \
	src/command/count_commands.c src/command/explain_check.c src/command/explain_goals.c \
	src/command/explain_landmarks.c src/command/explain_lint.c src/command/explain_refusal.c \
	src/command/explain_results.c src/command/explain_why.c src/command/export_command.c \
	src/command/file_commands.c src/command/glossary.c src/command/help_commands.c \
	src/command/info_command.c src/command/line.c src/command/output.c src/command/page.c \
	src/command/phrase.c src/command/plan_commands.c src/command/preview.c \
	src/command/results.c src/command/route_commands.c src/command/run.c src/command/session.c \
	src/command/show_command.c src/command/significance_commands.c src/command/state_command.c \
	src/command/table.c

libplanscope_a_SOURCES += \
	tui/describe.c tui/draw.c tui/facet_detail.c tui/facet_rows.c tui/figures.c tui/frame.c \
	tui/heat_map.c tui/histogram.c tui/keys.c tui/lesson.c tui/list.c tui/menu.c \
	tui/navigator.c tui/pager.c tui/position.c tui/prompt.c tui/prose.c tui/recovery.c \
	tui/requests.c tui/schedule.c tui/shorten.c tui/signals.c tui/terminal.c tui/tui.c \
	tui/tutor.c tui/view.c tui/view_build.c tui/view_facets.c tui/view_landmarks.c \
	tui/view_model.c tui/view_plans.c tui/view_route.c tui/view_timeline.c tui/worker.c

libplanscope_a_SOURCES += \
	src/cli/batch.c src/cli/completion.c src/cli/console.c src/cli/line_editor.c \
	src/cli/option_table.c src/cli/options.c src/cli/prompt.c src/cli/runner.c src/cli/usage.c \
	src/cli/watch.c

# ---- The program ----

# The library holds one C++ file, so everything that links it needs the C++ runtime.
program_libraries = libplanscope.a -lstdc++

bin_PROGRAMS = planscope
planscope_SOURCES = src/cli/main.c
planscope_LDADD = $(program_libraries)
# With the whole library linked, two functions of one name are an error instead of a silent choice.
planscope_LDFLAGS = $(AM_LDFLAGS) -Wl,--whole-archive,libplanscope.a,--no-whole-archive

dist_man_MANS = man/planscope.1
bashcompletiondir = $(datadir)/bash-completion/completions
bashcompletion_DATA = data/completion/planscope
zshcompletiondir = $(datadir)/zsh/site-functions
zshcompletion_DATA = data/completion/_planscope

# ---- Tests ----

check_PROGRAMS = \
	tests/unit/test_compiler tests/unit/test_exhaustion tests/unit/test_grounding \
	tests/unit/test_manual tests/unit/test_planset tests/unit/test_planset_faults \
	tests/unit/test_planset_scale tests/unit/test_query tests/unit/test_sat \
	tests/unit/test_screen_text tests/unit/test_session tests/unit/test_text_files
LDADD = $(program_libraries) -lcmocka
tests_unit_test_grounding_SOURCES = \
	tests/unit/test_grounding.c tests/fuzz/harness.c tests/fuzz/task_check.c
tests_unit_test_planset_faults_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=budget_poll,--wrap=budget_alloc,--wrap=budget_grow

# `make check ONLY='sat cli/test_batch'` runs the tests with one of these words in their names.
check-local: $(bin_PROGRAMS) $(check_PROGRAMS)
	@$(PYTHON) $(srcdir)/tests/run.py --build . --programs '$(check_PROGRAMS)' $(TESTFLAGS) $(ONLY)

.PHONY: test-programs
test-programs: $(check_PROGRAMS)

# ---- Installing and distributing ----

# Examples, lessons, pages, test scripts and headers are found by their folders, not listed.
BUNDLED = cd $(srcdir)/data && find examples broken lessons -type f
PAGES = cd $(srcdir) && find README.md LICENSE docs -type f
# Both read the files' names from their input, and are given the folders in $from and $to.
INSTALL_EACH = while read -r file; do $(MKDIR_P) "$$(dirname "$$to/$$file")" && \
	$(INSTALL_DATA) "$$from/$$file" "$$to/$$file" || exit 1; done
REMOVE_EACH = { while read -r file; do rm -f "$$to/$$file" || exit 1; done; \
	test ! -d "$$to" || find "$$to" -type d -empty -delete; }

install-data-local:
	@from="$(srcdir)/data" to="$(DESTDIR)$(pkgdatadir)"; ($(BUNDLED)) | $(INSTALL_EACH)
	@from="$(srcdir)" to="$(DESTDIR)$(docdir)"; ($(PAGES)) | $(INSTALL_EACH)

uninstall-local:
	@to="$(DESTDIR)$(pkgdatadir)"; ($(BUNDLED)) | $(REMOVE_EACH)
	@to="$(DESTDIR)$(docdir)"; ($(PAGES)) | $(REMOVE_EACH)

installcheck-local:
	@$(SHELL) $(srcdir)/tests/installcheck.sh "$(DESTDIR)$(bindir)/planscope" \
	  "$(DESTDIR)$(pkgdatadir)" "$(DESTDIR)$(mandir)/man1/planscope.1" \
	  "$(DESTDIR)$(bashcompletiondir)/planscope" "$(DESTDIR)$(zshcompletiondir)/_planscope" \
	  "$(DESTDIR)$(docdir)/docs/concepts.md"

dist-hook:
	(cd $(srcdir) && find src tui -name '*.h' && find docs tests -type f ! -path '*/.*' \
	  ! -name '*.pyc' ! -name '*.o' ! -name '*~' ! \( -path 'tests/unit/*' -perm -u+x \)) | \
	while read -r file; do \
	  test -f "$(distdir)/$$file" || { $(MKDIR_P) "$(distdir)/$${file%/*}" && \
	  cp -p "$(srcdir)/$$file" "$(distdir)/$$file"; } || exit 1; \
	done
