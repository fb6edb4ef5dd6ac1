#include "xdmf/data_item.hpp"

#include "hdf5/hdf5_object.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// Text such as `run.h5:/step/rho`. Either part may have a colon of its own.
Hdf5Object dataset_named_by(const XdmfNode& item) {
    const std::string text(trim(item.text()));
    std::size_t colon = text.find(":/", 2);
    colon = colon == text.npos ? text.rfind(':') : colon;
    if (colon == text.npos) {
        item.reject(fmt::format("'{}' is not like FILE:/DATASET", excerpt(text)));
    }
    return Hdf5Object(item.open(text.substr(0, colon)), item.on_open(), item.depth() + 1)
        .at(trim(text.substr(colon + 1)));
}

/// XDMF's default is a float of four bytes.
ScalarType number_type_of(const XdmfNode& item) {
    using Kind = ScalarType::Kind;
    const std::string name = lower(item.attribute("NumberType", "DataType"));
    const bool real = name.empty() || name == "float" || name == "double";
    const std::size_t usual = name.ends_with("char")    ? 1
                              : name.ends_with("short") ? 2
                              : name == "double"        ? 8
                                                        : 4;
    const Shape stated = item.counts("Precision");
    const std::size_t bytes = stated.empty() || usual < 4 ? usual : stated[0];
    if ((!real && usual == 4 && name != "int" && name != "uint") ||
        (bytes != 8 && bytes != 4 && (real || (bytes != 2 && bytes != 1)))) {
        item.reject(fmt::format("numbers of the type '{}' with a Precision of {} are not supported",
                                excerpt(name), bytes));
    }
    return {real             ? Kind::real
            : name[0] == 'u' ? Kind::unsigned_integer
                             : Kind::signed_integer,
            bytes, same_name(item.attribute("Endian"), "Big")};
}

Array part_of(Array whole, const Shape& shape, const Slab& slab) {
    if (slab.size() < whole.value_count()) {
        whole.load();
        std::vector<double> values;
        slab.for_each_run(shape, [&](std::size_t first, std::size_t length) {
            values.insert(values.end(), &whole.values[first], &whole.values[first] + length);
        });
        whole.values = std::move(values);
    }
    return whole;
}

} // namespace

DataItem::DataItem(XdmfNode node, std::size_t nesting)
    : node_(std::move(node)), shape_(node_.counts("Dimensions")),
      format_(lower(node_.attribute("Format"))) {
    if (nesting > limits::index_depth) {
        node_.reject(fmt::format("DataItems are nested in a loop, or more deeply than the limit of "
                                 "{}",
                                 limits::index_depth));
    }
    const std::string kind = lower(node_.attribute("ItemType", "Type"));
    format_ = format_.empty() ? "xml" : format_ == "hdf5" ? "hdf" : format_;
    if (kind == "hyperslab") {
        take_hyperslab(nesting);
    } else if (kind == "function") {
        take_function(nesting);
    } else if (kind == "collection" || kind == "tree" || kind == "coordinates" ||
               (format_ != "xml" && format_ != "hdf" && format_ != "binary")) {
        node_.reject(fmt::format("a DataItem of the type '{}' in the format '{}' is not supported",
                                 kind.empty() ? "uniform" : excerpt(kind), excerpt(format_)));
    } else if (shape_.empty() && format_ == "hdf") {
        shape_ = dataset_named_by(node_).required_shape();
    } else if (shape_.empty()) {
        if (format_ == "binary") {
            node_.reject("a binary DataItem needs its Dimensions");
        }
        shape_ = {read_text().values.size()};
    }
}

std::vector<DataItem> DataItem::all_in(const XdmfNode& parent, std::size_t count,
                                       std::size_t nesting) {
    const std::vector<XdmfNode> nodes = parent.children("DataItem");
    if (nodes.size() < count) {
        parent.reject(fmt::format("this element needs {} DataItem{}, but has {}", count,
                                  count == 1 ? "" : "s", nodes.size()));
    }
    std::vector<DataItem> items;
    items.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        items.emplace_back(nodes[i], nesting);
    }
    return items;
}

void DataItem::take_hyperslab(std::size_t nesting) {
    operands_ = all_in(node_, 2, nesting + 1);
    const std::size_t rank = operands_[0].size() / 3;
    if (rank == 0 || rank > limits::nesting || operands_[0].size() % 3 != 0) {
        node_.reject("a HyperSlab needs a start, a stride and a count for each index");
    }
    const std::vector<double> numbers = operands_[0].read().values;
    operands_.erase(operands_.begin());
    Slab slab(Shape(rank, 0));
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (!(numbers[i] >= 0 && numbers[i] < 1e18) || numbers[i] != std::round(numbers[i])) {
            node_.reject(fmt::format("the HyperSlab has {} for an index", numbers[i]));
        }
        (i < rank       ? slab.start
         : i < 2 * rank ? slab.stride
                        : slab.count)[i % rank] = static_cast<std::size_t>(numbers[i]);
    }
    shape_ = !shape_.empty() && size() == slab.size() ? shape_ : slab.count;
    slab_ = std::move(slab);
}

/// The one function that codes write: `JOIN($0, $1, 0*$1)` makes a vector of its components.
void DataItem::take_function(std::size_t nesting) {
    constexpr std::size_t most_terms = 9;
    std::string text = lower(node_.attribute("Function"));
    std::erase_if(text, is_blank);
    std::string_view rest = text;
    if (rest.starts_with("join(") && rest.ends_with(')')) {
        rest = rest.substr(5, rest.size() - 6);
    }
    std::size_t needed = 0;
    do {
        std::string_view operand = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(operand.size() + 1, rest.size()));
        std::optional<Number> factor = Number{1};
        if (const std::size_t star = operand.find('*'); star != operand.npos) {
            const bool first = operand.starts_with('$');
            factor = parse_number(first ? operand.substr(star + 1) : operand.substr(0, star));
            operand = first ? operand.substr(0, star) : operand.substr(star + 1);
        }
        if (!factor || operand.size() != 2 || operand[0] != '$' || !is_digit(operand[1]) ||
            terms_.size() == most_terms) {
            node_.reject(fmt::format("the Function '{}' is not supported; only one like "
                                     "JOIN($0, $1, 0*$1) is",
                                     excerpt(node_.attribute("Function"))));
        }
        terms_.push_back({static_cast<std::size_t>(operand[1] - '0'), factor->value});
        needed = std::max(needed, terms_.back().operand + 1);
    } while (!rest.empty());
    operands_ = all_in(node_, needed, nesting + 1);
    shape_ = operands_[0].shape_;
    if (std::ranges::count(operands_, size(), &DataItem::size) != std::ssize(operands_)) {
        node_.reject("the arrays of this Function differ in size");
    }
    shape_.push_back(terms_.size());
}

Array DataItem::locate() const {
    require_value_limit(size(), node_.place());
    if (size() == 0) {
        return {};
    }
    if (slab_) {
        return operands_[0].read_part(*slab_);
    }
    if (!terms_.empty()) {
        return read_joined();
    }
    if (format_ != "xml") {
        return format_ == "hdf" ? read_hdf5(Slab(shape_), true) : read_binary(Slab(shape_));
    }
    Array array = read_text();
    if (array.values.size() != size()) {
        node_.reject(fmt::format("this DataItem has {} values, but its Dimensions call for {}",
                                 array.values.size(), size()));
    }
    return array;
}

Array DataItem::read_part(const Slab& slab) const {
    if (operands_.empty() && format_ == "hdf") {
        return read_hdf5(slab, false);
    }
    slab.require_inside(shape_, node_.place());
    return operands_.empty() && format_ == "binary" ? read_binary(slab)
                                                    : part_of(read(), shape_, slab);
}

Array DataItem::read_text() const {
    const std::string text = node_.text();
    Array array;
    if (!node_.attribute("Precision").empty()) {
        array.precision.stored_with(number_type_of(node_).rounding());
    }
    const std::size_t most = shape_.empty() ? limits::points : size();
    std::string_view rest = text;
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        word.remove_suffix(word.size() > 1 && word.ends_with(',') ? 1 : 0);
        const std::optional<Number> number = parse_number(word);
        if (!number) {
            node_.reject("in this DataItem, " + why_not_a_number(word));
        }
        if (array.values.size() == most) {
            node_.reject(fmt::format("this DataItem has more than the {} values that {}", most,
                                     shape_.empty() ? "are the limit" : "its Dimensions call for"));
        }
        array.precision.add(*number);
        array.values.push_back(number->value);
    }
    return array;
}

Array DataItem::read_binary(const Slab& slab) const {
    if (const std::string packing = lower(node_.attribute("Compression"));
        !packing.empty() && packing != "raw" && packing != "zlib") { // Zlib stands for gzip
        node_.reject(fmt::format("the Compression '{}' is not supported", excerpt(packing)));
    }
    InputFile input = node_.open(trim(node_.text()));
    const ScalarType type = number_type_of(node_);
    const Shape seek = node_.counts("Seek");
    const std::uint64_t start = seek.empty() ? 0 : seek[0];
    const std::uint64_t bytes = size() * type.bytes;
    input.seek({0});
    if (seek.empty() && node_.attribute("Precision").empty() && input.size() == 2 * bytes) {
        node_.reject(fmt::format("{} has twice the bytes that this DataItem calls for; state its "
                                 "Precision, which is 4 by default",
                                 input.path().string()));
    }
    if (start == 0 && input.size() == bytes + 8 &&
        to_unsigned(input.next_bytes(4), type.big_endian) == bytes) {
        node_.reject(fmt::format("{} is a Fortran record, so this DataItem needs Seek=\"4\"",
                                 input.path().string()));
    }
    input.seek({std::min(start, input.size())});
    require_bytes(input, bytes);
    Array array;
    array.precision.stored_with(type.rounding());
    slab.for_each_run(shape_, [&](std::size_t first, std::size_t length) {
        input.seek({start + first * type.bytes});
        if (length == slab.size()) {
            array.run = next_run(input, length, type);
        } else {
            read_values(input, length, type, array.values);
        }
    });
    return array;
}

/// A dataset's own shape counts before the Dimensions, which may be those of an earlier step.
Array DataItem::read_hdf5(const Slab& slab, bool is_whole) const {
    const Hdf5Object dataset = dataset_named_by(node_);
    const Shape own = dataset.required_shape();
    if (!is_whole && own.size() == slab.count.size()) {
        return dataset.locate(slab);
    }
    if (element_count(own) != size()) {
        node_.reject(fmt::format("its Dimensions are ({}), but {} has the shape ({})",
                                 fmt::join(shape_, ", "), dataset.place(), fmt::join(own, ", ")));
    }
    slab.require_inside(shape_, node_.place());
    require_value_limit(size(), node_.place());
    return part_of(dataset.locate(Slab(own)), shape_, slab);
}

Array DataItem::read_joined() const {
    Array joined;
    for (std::size_t c = 0; c < terms_.size(); ++c) {
        const Array own = operands_[terms_[c].operand].read();
        joined.values.resize(size());
        joined.precision.add(own.precision);
        for (std::size_t i = 0; i < own.values.size(); ++i) {
            joined.values[i * terms_.size() + c] = terms_[c].factor * own.values[i];
        }
    }
    return joined;
}

} // namespace phasecheck::readers
