#include "io/xml.hpp"

#include <fmt/core.h>

#include "io/json.hpp"
#include "io/limits.hpp"
#include "io/words.hpp"
#include "wattpace/error.hpp"

namespace wattpace::io {
namespace {

constexpr unsigned xml_options =
    pugi::parse_cdata | pugi::parse_escapes | pugi::parse_eol | pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata;

[[noreturn]] void refuse_xml(const ZipReader& zip, const std::string& part) {
    throw InputError(fmt::format("{}: the workbook is damaged; {} is not valid XML", zip.name(), quote(part)));
}

void append_piece(std::string& piece, std::string_view block, const ZipReader& zip, const std::string& part) {
    piece += block;
    if (piece.size() > limit::xml_piece_bytes) {
        throw InputError(fmt::format("{}: an entry of {} is too large; the limit is {} bytes", zip.name(), quote(part),
                                     limit::xml_piece_bytes));
    }
}

/// The first start tag with this name, from its "<" to the end of its name. Empty if there is none.
std::string_view first_tag(std::string_view text, std::string_view name, std::size_t from) {
    constexpr std::size_t longest_prefix = 32;
    for (std::size_t at = text.find(name, from); at != std::string_view::npos; at = text.find(name, at + 1)) {
        const std::size_t end = at + name.size();
        if (at == 0 || end == text.size() || !contains(" \t\r\n/>", text.substr(end, 1))) continue;
        std::size_t begin = at - 1;
        if (text[begin] == ':') {
            while (begin > 0 && at - begin < longest_prefix && !contains("</ ", text.substr(begin, 1))) --begin;
        }
        if (text[begin] == '<') return text.substr(begin, end - begin);
    }
    return {};
}

}  // namespace

pugi::xml_node child_of(pugi::xml_node node, std::string_view name) {
    return node.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

std::string_view attribute_of(pugi::xml_node node, std::string_view name) {
    return node.find_attribute([&](pugi::xml_attribute found) { return local_name(found.name()) == name; }).value();
}

pugi::xml_node load_part(ZipReader& zip, const std::string& part, pugi::xml_document& document) {
    std::string text;
    zip.read(part, [&](std::string_view block) { append_piece(text, block, zip, part); });
    if (!document.load_buffer(text.data(), text.size(), xml_options)) refuse_xml(zip, part);
    return document.document_element();
}

std::string for_each_element(ZipReader& zip, const std::string& part, std::string_view name,
                             const std::function<void(pugi::xml_node)>& visit) {
    constexpr std::size_t tag_room = 64;
    std::string pending;
    std::string end_tag;
    pugi::xml_document document;
    zip.read(part, [&](std::string_view block) {
        // Only the new text is searched, and enough of the old for a tag that the blocks cut in two.
        std::size_t fresh = pending.size() - std::min(pending.size(), tag_room);
        append_piece(pending, block, zip, part);
        if (end_tag.empty()) {
            const std::string_view tag = first_tag(pending, name, fresh);
            if (tag.empty()) return;
            end_tag = fmt::format("</{}>", tag.substr(1));
            pending.erase(0, tag.data() - pending.data());
            fresh = 0;
        }
        const std::size_t last = std::string_view(pending).substr(fresh).rfind(end_tag);
        if (last == std::string_view::npos) return;
        const std::size_t size = fresh + last + end_tag.size();
        if (!is_utf8({pending.data(), size}) ||
            !document.load_buffer_inplace(pending.data(), size, xml_options, pugi::encoding_utf8)) {
            refuse_xml(zip, part);
        }
        for (const pugi::xml_node element : document.children()) {
            if (local_name(element.name()) == name) visit(element);
        }
        pending.erase(0, size);
    });
    // A part that is cut short leaves an element open.
    if (!end_tag.empty()) {
        const std::string_view tag = first_tag(pending, name, 0);
        const std::size_t closing = tag.empty() ? 0 : pending.find('>', tag.data() - pending.data());
        const bool open = closing == std::string::npos || (closing > 0 && pending[closing - 1] != '/');
        if (open || !contains(pending, "</")) refuse_xml(zip, part);
    }
    return pending;
}

}  // namespace wattpace::io
