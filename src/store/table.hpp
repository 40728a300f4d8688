// A table is a group with one dataset for each column. A Row names its columns; see rows.hpp.
#pragma once

#include <array>

#include "qzeros/function/analytic.hpp"
#include "store/column.hpp"

namespace qzeros::hdf5 {

template <class Value>
constexpr Type type_of() {
  if constexpr (std::is_same_v<Value, std::int16_t>) return Type::kInt16;
  if constexpr (std::is_same_v<Value, std::int32_t>) return Type::kInt32;
  if constexpr (std::is_same_v<Value, std::int64_t>) return Type::kInt64;
  if constexpr (std::is_same_v<Value, std::uint64_t>) return Type::kUnsigned64;
  if constexpr (std::is_same_v<Value, double>) return Type::kDouble;
  if constexpr (std::is_same_v<Value, Complex>) return Type::kComplex;
  if constexpr (std::is_same_v<Value, bool>) return Type::kBool;
  return Type::kText;
}

struct ColumnList {
  std::vector<std::pair<const char*, Type>> columns;

  template <class Value>
  ColumnList& operator()(const char* name, const Value& /*value*/) {
    columns.emplace_back(name, type_of<Value>());
    return *this;
  }

  ColumnList& label(const char* name, const std::string& /*value*/) {
    columns.emplace_back(name, Type::kLabel);
    return *this;
  }
};

template <class Row>
std::vector<std::pair<const char*, Type>> columns_of() {
  const Row row;
  ColumnList list;
  Row::columns(row, list);
  return list.columns;
}

template <class Row>
class TableWriter {
 public:
  TableWriter(NewFile& file, const std::string& name) {
    file.add_group(name);
    for (const auto& [column, type] : columns_of<Row>())
      columns_.emplace_back(file, name + "/" + column, type);
  }

  void add(const Row& row) {
    Appender appender{columns_.data()};
    Row::columns(row, appender);
    ++size_;
  }

  std::int64_t size() const { return size_; }

  void close() {
    for (ColumnWriter& column : columns_) column.close();
  }

 private:
  struct Appender {
    ColumnWriter* next;

    template <class Value>
    Appender& operator()(const char* /*name*/, const Value& value) {
      if constexpr (type_of<Value>() == Type::kText) {
        (next++)->append_text(value);
      } else {
        (next++)->append(&value, sizeof value);
      }
      return *this;
    }

    Appender& label(const char* name, const std::string& value) {
      std::array<char, kLabelWidth> padded{};
      check(value.copy(padded.data(), padded.size()) == value.size() ? 0 : -1, name);
      (next++)->append(padded.data(), padded.size());
      return *this;
    }
  };

  std::vector<ColumnWriter> columns_;
  std::int64_t size_ = 0;
};

template <class Row>
class TableReader {
 public:
  /// An older format lacks the columns from `first_absent` on, and they keep their defaults.
  TableReader(hid_t file, const std::string& name, std::string_view first_absent = {}) {
    for (const auto& [column, type] : columns_of<Row>()) {
      if (column == first_absent) break;
      columns_.emplace_back(file, name + "/" + column, make_type(type));
      check(columns_.back().size() == size() ? 0 : -1,
            "the columns of " + name + ", which differ in length");
    }
  }

  std::size_t size() const { return columns_.front().size(); }

  std::vector<Row> read(std::size_t first, std::size_t count) const {
    check(first <= size() && count <= size() - first ? 0 : -1, "a row that another refers to");
    std::vector<Row> rows(count);
    std::vector<std::vector<char>> slices;
    for (const ColumnReader& column : columns_) {
      column.read(first, count,
                  slices.emplace_back(count * sizeof(Complex)).data());  // The widest type.
    }
    for (std::size_t i = 0; i < count; ++i) {
      Filler filler{slices.data(), slices.data() + slices.size(), i};
      Row::columns(rows[i], filler);
    }
    return rows;
  }

 private:
  struct Filler {
    const std::vector<char>* next;
    const std::vector<char>* end;
    std::size_t row;

    template <class Value>
    Value take() {
      Value value;
      std::memcpy(static_cast<void*>(&value), (next++)->data() + row * sizeof value, sizeof value);
      return value;
    }

    template <class Value>
    Filler& operator()(const char* /*name*/, Value& value) {
      if (next == end) return *this;
      if constexpr (type_of<Value>() == Type::kText) {
        value = adopt_text(take<char*>());
      } else if constexpr (type_of<Value>() == Type::kBool) {
        value = take<char>() != 0;
      } else {
        value = take<Value>();
      }
      return *this;
    }

    Filler& label(const char* /*name*/, std::string& value) {
      if (next == end) return *this;
      const auto padded = take<std::array<char, kLabelWidth>>();
      value.assign(padded.data(), strnlen(padded.data(), padded.size()));
      return *this;
    }
  };

  std::vector<ColumnReader> columns_;
};

}  // namespace qzeros::hdf5
