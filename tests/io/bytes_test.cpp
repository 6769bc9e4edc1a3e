#define ZLIB_CONST
#include <zlib.h>

#include "io/helpers.hpp"

namespace wattpace::testing {
namespace {

/// Latin-1 text in units of two or four bytes.
std::string widened(std::string_view latin, std::size_t width, bool big_endian) {
    std::string bytes;
    for (const char c : latin)
        bytes += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
    return bytes;
}

std::string gzipped(std::string_view text) {
    z_stream stream{};
    deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, text.size()), '\0');
    stream.next_in = reinterpret_cast<const Bytef*>(text.data());
    stream.avail_in = text.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

std::string repeated(std::string_view text, std::size_t times) {
    std::string all;
    for (std::size_t k = 0; k < times; ++k) all += text;
    return all;
}

}  // namespace

TEST(Encodings, TablesAndJsonReadTheSameInEach) {
    for (const auto& [utf8, latin] : std::vector<std::pair<std::string, std::string>>{
             {"job,work\nSäge,2\n", "job,work\nS\xE4ge,2\n"},
             {R"({"jobs": [{"id": "Säge", "work": 2}]})", "{\"jobs\": [{\"id\": \"S\xE4ge\", \"work\": 2}]}"}}) {
        expect_same_problem(
            utf8, {"\uFEFF" + utf8, latin, "\xFF\xFE" + widened(latin, 2, false), "\xFE\xFF" + widened(latin, 2, true),
                   widened(latin, 2, false), widened(latin, 2, true), widened(latin, 4, false), widened(latin, 4, true),
                   gzipped(utf8), gzipped(utf8.substr(0, 5)) + gzipped(utf8.substr(5)), utf8 + "\x1A"});
    }
}

TEST(Encodings, AGuessedCodePageIsToldAndCanBeNamed) {
    const std::string cyrillic = "job,work\n\xEF\xE8\xEB\xE0,2\n";
    EXPECT_THAT(remarks_on(cyrillic).warnings, Contains(HasSubstr("--encoding")));
    EXPECT_EQ(read_text(cyrillic, {.encoding = "cp1251"}).jobs.at(0).id, "пила");
    EXPECT_THAT(refusal_of(cyrillic, {.encoding = "klingon"}), HasSubstr("not a known encoding"));
}

TEST(Encodings, WhatIsNotATextTableIsNamed) {
    expect_refusals({{"job,work\nSäge,2\nCaf\xE9,1\n", "line 3: this is not UTF-8 text"},
                     {std::string("job,work\na\0,2\n", 14) + repeated("b,1\n", 20), "line 2: a zero byte"},
                     {"\xD0\xCF\x11\xE0...", "an old .xls"},
                     {"%PDF-1.7", "a PDF"},
                     {"PK\x03\x04...", "damaged or cut short"},
                     {gzipped("job,work\na,2\n").substr(0, 20), "gzip file is damaged"}});
}

TEST(Sources, AMissingFileOrAFolderIsBadInput) {
    EXPECT_THAT(refusal_by([] { return read_problem({"/no/such/jobs.csv"}); }), HasSubstr("jobs.csv: cannot open it"));
    EXPECT_THAT(refusal_by([] { return read_problem({WATTPACE_SOURCE_DIR}); }), HasSubstr("a folder"));
}

TEST(Limits, ABombIsRefusedByItsUnpackedSize) {
    EXPECT_THAT(refusal_of(repeated(gzipped(std::string(1'000'000, ' ')), 200)), HasSubstr("it unpacks to more than"));
}

TEST(Limits, NestingColumnsAndModesAreBounded) {
    const std::string deep = repeated("[", 100'000) + repeated("]", 100'000);
    expect_refusals({{R"({"workflow": {"tasks": [], "x": )" + deep + "}}", "the limit is 64 levels"},
                     {R"({"jobs": )" + deep + "}", "a list is not an object"},
                     {"work" + repeated(",", 20'000) + "\n1\n", "the limit is 16384 columns"},
                     {R"({"jobs": [{"energy_table": [)" + repeated("1,", 10'000) + "1]}]}", "the limit is 10000"}});
}

}  // namespace wattpace::testing
