#include "fake_run.hpp"
#include "running/parallel.hpp"
#include "running/task.hpp"
#include "support/catch.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <latch>
#include <set>

using namespace phasecheck;
using fake::FakeRun;
using Ids = std::vector<std::string>;

namespace {

Ids ids_of(const Report& report) {
    Ids ids;
    for (const CaseResult& result : report.cases) {
        ids.push_back(result.id);
    }
    return ids;
}

/// Makes the solver do this for one case, and pass the others.
void for_case(FakeRun& run, const std::string& id, const std::function<double()>& answer) {
    run.solver.answer = [=](const std::string& name, const SolveContext&) {
        return name == id ? answer() : 1.0;
    };
}

} // namespace

TEST_CASE("The longest case starts first, and the report keeps the plan's order") {
    FakeRun run;
    CHECK(run.run() == 0);
    CHECK(run.solver.take_solved() == Ids{"long", "middle", "short"});
    const Report report = run.report();
    CHECK(ids_of(report) == Ids{"short", "long", "middle"});
    CHECK(report.cases[0].rerun == "phasecheck run short");
    CHECK(report.cases[0].cost.site_updates == 7);
    CHECK(report.cases[0].solver_settings.contains("version"));
}

TEST_CASE("Cases run at the same time, each with a folder of its own") {
    FakeRun run;
    std::latch all_inside(3);
    std::mutex mutex;
    std::set<std::filesystem::path> folders;
    run.solver.answer = [&](const std::string&, const SolveContext& context) {
        all_inside.arrive_and_wait();
        const std::lock_guard lock(mutex);
        folders.insert(context.folder);
        return 1.0;
    };
    CHECK(run.run({{"--jobs", {"3"}}}) == 0);
    CHECK(folders.size() == 3);
    CHECK(ids_of(run.report()) == Ids{"short", "long", "middle"});
}

TEST_CASE("A lone case gets all of the cores") {
    FakeRun run;
    run.plan.jobs.resize(1);
    int threads = 0;
    run.solver.answer = [&](const std::string&, const SolveContext& context) {
        threads = context.threads;
        return 1.0;
    };
    run.run({{"--jobs", {"64"}}});
    CHECK(threads == std::min(64, available_cores()));
}

TEST_CASE("Whatever a solver throws is that case's error, and the others go on") {
    const std::vector<std::function<double()>> throwers = {
        []() -> double { throw SolverError("diverged", "last words"); },
        []() -> double { throw InputError("cannot read its own file"); },
        []() -> double { throw Interrupted(); }, []() -> double { throw std::bad_alloc(); },
        []() -> double { throw 42; }};
    for (const auto& thrower : throwers) {
        FakeRun run;
        for_case(run, "long", thrower);
        CHECK(run.run() == 3);
        const Report report = run.report();
        REQUIRE(report.cases.size() == 3);
        CHECK(report.cases[1].verdict == Verdict::error);
        CHECK_FALSE(report.cases[1].message.empty());
        CHECK(report.cases[0].verdict == Verdict::pass);
    }
}

TEST_CASE("A solver that ends the program with code 0 does not pass") {
    FakeRun run;
    for_case(run, "middle", []() -> double { std::exit(0); });
    std::fflush(nullptr);
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        run.run();
        _exit(99);
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    CHECK(WEXITSTATUS(status) == 3);
    CHECK(verdict_of(run.report()) == Verdict::inconclusive);
}

TEST_CASE("Stored output that turns out unreadable is bad input, not a verdict") {
    Job job = fake::job("stored");
    job.stored = [](const SnapshotSink& sink) {
        sink({.time = 1});
        throw InputError("fields.csv:8: cut short");
    };
    CHECK_THROWS_AS(run_job(job, nullptr, {}), InputError);
}

TEST_CASE("Skipped cases are not run, and do not pass on their own") {
    FakeRun run;
    run.plan.jobs[0].header.verdict = Verdict::skipped;
    CHECK(run.run() == 0);
    CHECK(run.solver.take_solved() == Ids{"long", "middle"});
    run.plan.jobs.resize(1);
    CHECK(run.run() == 3);
}

TEST_CASE("A run that is too large is refused before anything runs") {
    FakeRun run;
    run.plan.jobs.push_back(fake::job("huge", 2e13));
    CHECK_THROWS_WITH(run.run(), mentions("--max-site-updates") && mentions("huge"));
    CHECK(std::filesystem::is_empty(run.scratch.path()));
    CHECK(run.run({{"--max-site-updates", {"3e13"}}}) == 0);
}

TEST_CASE("While a run is at work, its folder does not show the last run's pass") {
    FakeRun run;
    REQUIRE(run.run() == 0);
    std::string junit;
    Verdict meanwhile = Verdict::pass;
    for_case(run, "long", [&] {
        meanwhile = verdict_of(run.report());
        junit = run.scratch.read("junit.xml");
        return 1.0;
    });
    const std::string passing_junit = run.scratch.read("junit.xml");
    REQUIRE(run.run() == 0);
    CHECK(meanwhile == Verdict::inconclusive);
    CHECK(junit != passing_junit);
    CHECK(verdict_of(read_report(run.scratch.path() / "previous-report.json")) == Verdict::pass);
}

TEST_CASE("A signal leaves a partial report, and the case that it cut short has no result") {
    const int signal = GENERATE(SIGINT, SIGTERM);
    FakeRun run;
    for_case(run, "middle", [&] { return 1.0 + std::raise(signal); });
    CHECK(run.run() == 3);
    CHECK(ids_of(run.report()) == Ids{"long"});
    CHECK(run.report().missing == Ids{"short", "middle"});

    for_case(run, "none", {});
    CHECK(run.resume() == 0);
    CHECK(run.solver.take_solved() == Ids{"middle", "short"});
}

TEST_CASE("Resuming reuses only what is unchanged") {
    FakeRun run;
    REQUIRE(run.run() == 0);
    Ids expected;
    SECTION("nothing changed") {}
    SECTION("the solver changed") {
        run.solver.version = "2";
        expected = {"long", "middle", "short"};
    }
    SECTION("a case's parameters changed") {
        run.plan.jobs[2].fingerprint = "another tolerance";
        expected = {"middle"};
    }
    const std::string file = "saved/" + file_name_of("long") + ".json";
    SECTION("a digit of a saved result changed") {
        std::string text = run.scratch.read(file);
        run.scratch.write(file, text.replace(text.find("\"measured\": 1"), 13, "\"measured\": 2"));
        expected = {"long"};
    }
    SECTION("a saved result was cut short") {
        run.scratch.write(file, run.scratch.read(file).substr(0, GENERATE(0, 10, 300)));
        expected = {"long"};
    }
    SECTION("a saved result is another case's") {
        run.scratch.write(file, run.scratch.read("saved/" + file_name_of("short") + ".json"));
        expected = {"long"};
    }
    CHECK(run.resume() == 0);
    CHECK(run.solver.take_solved() == expected);
    CHECK(ids_of(run.report()) == Ids{"short", "long", "middle"});
}

TEST_CASE("Resuming tries an error again, and keeps a failure") {
    FakeRun run;
    run.solver.answer = [](const std::string& id, const SolveContext&) {
        return id == "long" ? throw SolverError("timed out") : (id == "short" ? 2.0 : 1.0);
    };
    REQUIRE(run.run() == 1);
    for_case(run, "none", {});
    CHECK(run.resume() == 1);
    CHECK(run.solver.take_solved() == Ids{"long"});
}

TEST_CASE("Resuming does not reach back past a fresh start") {
    FakeRun run;
    REQUIRE(run.run() == 0);
    for_case(run, "long", [] { return 1.0 + std::raise(SIGINT); });
    REQUIRE(run.run() == 3);
    for_case(run, "short", [] { return 2.0; });
    CHECK(run.resume() == 1);
}

TEST_CASE("A regression against the folder's own last report does not pass at the second try") {
    FakeRun run;
    REQUIRE(run.run() == 0);
    const auto against_last = [&] {
        return run.run({{"--baseline", {run.scratch.path() / "." / "report.json"}}});
    };
    for_case(run, "short", [] { return 1.002; });
    CHECK(against_last() == 1);
    CHECK(against_last() == 1);
    CHECK(overall_verdict(run.report().cases) == Verdict::pass);
    for_case(run, "none", {});
    CHECK(against_last() == 0);
    CHECK_FALSE(std::filesystem::exists(run.scratch.path() / "kept-baseline.json"));
}

TEST_CASE("A shard's exit code is for its own cases, and its report never passes") {
    FakeRun run;
    for_case(run, "short", [] { return 2.0; });
    CHECK(run.run({{"--shard", {"1/2"}}}) == 0);
    CHECK(ids_of(run.report()) == Ids{"long"});
    CHECK(verdict_of(run.report()) == Verdict::inconclusive);
    CHECK(run.run({{"--shard", {"2/2"}}}) == 1);
    CHECK(run.run({{"--shard", {"4/4"}}}) == 3);
}

TEST_CASE("Shards hold every case once, and their work differs by at most one case's") {
    FakeRun run;
    run.plan.jobs.clear();
    for (int i = 0; i < 50; ++i) {
        run.plan.jobs.push_back(fake::job(std::to_string(i), 1 + i * 37 % 23));
    }
    std::vector<Task> tasks = tasks_of(run.plan, run.solver);
    sort_longest_first(tasks, run.solver, 2);
    const int count = GENERATE(1, 3, 7, 60);
    std::multiset<std::string> seen;
    std::multiset<double> loads;
    for (int index = 1; index <= count; ++index) {
        double load = 0;
        for (const Task& task : share_of(tasks, {index, count})) {
            seen.insert(task.id());
            load += task.work;
        }
        loads.insert(load);
    }
    CHECK(seen.size() == 50);
    CHECK(std::set(seen.begin(), seen.end()).size() == 50);
    CHECK(*loads.rbegin() - *loads.begin() <= tasks.front().work);
}

TEST_CASE("Any id gives one harmless file name of its own") {
    const std::string long_id(500, 'x');
    const Ids ids = {"..", "../up", "a/b", "a_b", "A_b", "-rf", "", long_id, long_id + "y"};
    std::set<std::string> names;
    for (const std::string& id : ids) {
        const std::string name = file_name_of(id);
        CHECK(name.find('/') == std::string::npos);
        CHECK_FALSE(name.starts_with('.'));
        CHECK(name.size() < 100);
        names.insert(name);
    }
    CHECK(names.size() == ids.size());
}
