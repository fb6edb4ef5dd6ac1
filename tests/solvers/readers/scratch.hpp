#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck::testing {

/// A folder of files that lives as long as a test. Its name has a space and glob characters, so
/// every test of a reader also shows that they do no harm.
class ScratchFiles {
public:
    ScratchFiles() {
        std::string name = (std::filesystem::temp_directory_path() / "run [a]* XXXXXX").string();
        if (mkdtemp(name.data()) == nullptr) {
            throw std::runtime_error("cannot make " + name);
        }
        path_ = name;
    }
    ScratchFiles(const ScratchFiles&) = delete;
    ScratchFiles& operator=(const ScratchFiles&) = delete;
    ~ScratchFiles() { std::filesystem::remove_all(path_); }

    const std::filesystem::path& path() const { return path_; }

    std::filesystem::path write(const std::string& name, std::string_view content) const {
        std::filesystem::path file = path_ / name;
        create_directories(file.parent_path());
        std::ofstream(file, std::ios::binary) << content;
        return file;
    }

private:
    std::filesystem::path path_;
};

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// ASCII text as UTF-16 or UTF-32.
inline std::string widened(std::string_view text, std::size_t bytes, bool big_endian) {
    std::string wide(text.size() * bytes, '\0');
    for (std::size_t i = 0; i < text.size(); ++i) {
        wide[i * bytes + (big_endian ? bytes - 1 : 0)] = text[i];
    }
    return wide;
}

/// The same ASCII text in each encoding and with each line ending.
inline std::vector<std::string> ways_of_saving(const std::string& text) {
    const std::string crlf = replaced(text, "\n", "\r\n");
    return {text,
            crlf,
            replaced(text, "\n", "\r"),
            replaced(text, "\n", "\r\r\n"),
            text.substr(0, text.find_last_not_of('\n') + 1),
            "\xEF\xBB\xBF" + crlf,
            "\xFF\xFE" + widened(crlf, 2, false),
            "\xFE\xFF" + widened(text, 2, true),
            widened(crlf, 2, false),
            widened(text, 2, true),
            std::string("\xFF\xFE\0\0", 4) + widened(text, 4, false)};
}

} // namespace phasecheck::testing
