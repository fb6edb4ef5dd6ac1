#include "phasecheck/base/input_error.hpp"
#include "phasecheck/reports/files.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <thread>

using namespace phasecheck;
namespace fs = std::filesystem;

namespace {

long count_files(const ScratchFolder& folder) {
    return std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator());
}

/// What `write_atomically` says when no file may grow past 100 bytes, as on a disk that fills.
std::string complaint_when_short_of_room(const fs::path& file, const std::string& content) {
    rlimit usual = {};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small = {100, usual.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    std::string complaint;
    try {
        write_atomically(file, content);
    } catch (const InputError& error) {
        complaint = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &usual);
    std::signal(SIGXFSZ, handler);
    return complaint;
}

} // namespace

TEST_CASE("a write that runs out of room leaves the old file and nothing else") {
    const ScratchFolder folder;
    const fs::path file = folder.write("kept", "old");
    CHECK_THAT(complaint_when_short_of_room(file, std::string(1000, 'x')), mentions(file));
    CHECK(folder.read("kept") == "old");
    CHECK(count_files(folder) == 1);
}

TEST_CASE("a reader never sees a mixture of two writers") {
    const ScratchFolder folder;
    const std::string a(50000, 'a');
    const std::string b(70000, 'b');
    const fs::path file = folder.write("shared", a);
    const auto write_often = [&](const std::string& content) {
        for (int i = 0; i < 10; ++i) {
            write_atomically(file, content);
        }
    };
    int mixtures = 0;
    {
        const std::jthread first(write_often, a);
        const std::jthread second(write_often, b);
        for (int i = 0; i < 200; ++i) {
            const std::string seen = folder.read("shared");
            mixtures += seen == a || seen == b ? 0 : 1;
        }
    }
    CHECK(mixtures == 0);
    CHECK(count_files(folder) == 1);
}

TEST_CASE("links and pipes are written through, not replaced") {
    const ScratchFolder folder;
    fs::create_symlink(folder.write("target", "old"), folder.path() / "link");
    write_atomically(folder.path() / "link", "new");
    CHECK(folder.read("target") == "new");

    const fs::path pipe = folder.path() / "pipe";
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
    const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
    write_atomically(pipe, "abc");
    std::string received(8, ' ');
    CHECK(read(reader, received.data(), received.size()) == 3);
    close(reader);
    CHECK(fs::is_fifo(pipe));
}

TEST_CASE("a path that cannot be written is named with the cause") {
    const ScratchFolder folder;
    CHECK_THROWS_WITH(write_atomically(folder.path() / "no/file", ""), mentions("No such file"));
    CHECK_THROWS_WITH(write_atomically(folder.path(), ""), mentions("Is a directory"));
}
