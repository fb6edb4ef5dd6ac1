#include "phasecheck/formats/utf8.hpp"
#include "support/catch.hpp"

#include <utility>
#include <vector>

using namespace phasecheck::readers;

// Source: the table of well-formed byte sequences in RFC 3629, section 4.
TEST_CASE("The first and last character of each length of UTF-8 are read and written") {
    const std::vector<std::pair<std::string, char32_t>> characters = {
        {"\x7F", 0x7F},
        {"\xC2\x80", 0x80},
        {"\xDF\xBF", 0x7FF},
        {"\xE0\xA0\x80", 0x800},
        {"\xED\x9F\xBF", 0xD7FF},
        {"\xEE\x80\x80", 0xE000},
        {"\xEF\xBF\xBF", 0xFFFF},
        {"\xF0\x90\x80\x80", 0x10000},
        {"\xF4\x8F\xBF\xBF", 0x10FFFF}};
    for (const auto& [bytes, code] : characters) {
        const std::string text = bytes + "rest";
        const Utf8Character found = first_character(text).value_or(Utf8Character{});
        CHECK(found.code == code);
        CHECK(found.bytes == bytes);
        std::string written;
        append_utf8(written, code);
        CHECK(written == bytes);
    }
}

TEST_CASE("Stray, short, overlong and surrogate sequences are not UTF-8") {
    for (const char* text : {"", "\x80", "\xC2", "\xE2\x80 ", "\xC1\xBF", "\xE0\x9F\xBF",
                             "\xF0\x8F\xBF\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
        CHECK_FALSE(first_character(text).has_value());
    }
}
