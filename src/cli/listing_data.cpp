// CSV and JSON, for programs.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "cli/listing.hpp"
#include "qzeros/job/text_file.hpp"
#include "solve/flat_row.hpp"

namespace qzeros::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string csv_text(std::string text) {
  if (text.find_first_of(",\"\n\r") == std::string::npos) return text;
  replace_all(text, "\"", "\"\"");
  return "\"" + text + "\"";
}

std::string dump(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// NaN becomes null.
Json to_json(const ZeroRow& row, bool of_pulse) {
  Json json{{"a", row.a},
            {"d", row.d},
            {"family", row.family},
            {"index", row.index},
            {"y", row.y},
            {"za_re", row.za.real()},
            {"za_im", row.za.imag()},
            {"re", row.z.real()},
            {"im", row.z.imag()},
            {"error", row.error},
            {"kind", row.kind},
            {"multiplicity", row.multiplicity},
            {"grade", row.grade},
            {"certified", row.certified},
            {"on_edge", row.on_edge},
            {"status", row.status},
            {"note", row.note}};
  if (!std::isnan(row.value)) json.update({{"value", row.value}, {"path", row.path}});
  if (of_pulse) {
    json.update({{"region", row.region},
                 {"norming_constant_re", row.norming_constant.real()},
                 {"norming_constant_im", row.norming_constant.imag()},
                 {"norming_error", row.norming_error},
                 {"residue_re", row.residue.real()},
                 {"residue_im", row.residue.imag()},
                 {"residue_error", row.residue_error}});
  }
  if (row.branch != 0) json["branch"] = row.branch;
  if (!row.re_digits.empty())
    json.update({{"re_digits", row.re_digits}, {"im_digits", row.im_digits}});
  if (row.certified)
    json.update(
        {{"disc_re", row.disc_re}, {"disc_im", row.disc_im}, {"disc_radius", row.disc_radius}});
  return json;
}

Json to_json(const RegionRow& r) {
  return {{"a", r.a},
          {"d", r.d},
          {"function", r.function},
          {"parameters", function_of(r).parameters},
          {"re_min", r.re_min},
          {"re_max", r.re_max},
          {"im_min", r.im_min},
          {"im_max", r.im_max},
          {"verdict", r.verdict},
          {"winding", r.winding},
          {"zeros", r.zeros},
          {"poles", r.poles},
          {"unresolved", r.unresolved},
          {"left_strip", r.left_strip},
          {"outside", r.outside},
          {"certified", r.certified},
          {"unproved", r.unproved},
          {"count_proved", r.count_proved},
          {"proved_re_min", r.proved_re_min},
          {"proved_re_max", r.proved_re_max},
          {"proved_im_min", r.proved_im_min},
          {"proved_im_max", r.proved_im_max},
          {"proof_note", r.proof_note},
          {"remark", r.remark},
          {"round_region", r.round_region},
          {"evaluations", r.evaluations},
          {"least_pair", r.least_pair},
          {"branch_note", r.branch_note},
          {"branch_remark", r.branch_remark},
          {"sweep", r.sweep},
          {"value", r.value}};
}

}  // namespace

std::string csv_cell(const std::string& column, const ZeroRow& row, const RegionRow& region) {
  const bool digits = !row.re_digits.empty();
  if (column == "a") return region.a_text;
  if (column == "d") return region.d_text;
  if (column == "value") return region.value_text;
  if (column == "region") return std::to_string(row.region);
  if (column == "path") return row.path;
  if (column == "branch") return row.branch == 0 ? "" : std::to_string(row.branch);
  if (column == "family") return row.family;
  if (column == "index") return std::to_string(row.index);
  if (column == "y") return exact(row.y);
  if (column == "za_re") return exact(row.za.real());
  if (column == "za_im") return exact(row.za.imag());
  if (column == "re") return digits ? row.re_digits : exact(row.z.real());
  if (column == "im") return digits ? row.im_digits : exact(row.z.imag());
  if (column == "error") return digits ? printed_error(row) : exact(row.error);
  if (const auto number = number_in(column, row)) {
    if (column.ends_with("_error")) return exact(number->error);
    return exact(column.ends_with("_re") ? number->value.real() : number->value.imag());
  }
  if (column == "kind") return row.kind;
  if (column == "multiplicity") return std::to_string(row.multiplicity);
  if (column == "grade") return row.grade;
  if (column == "certified") return fmt::to_string(row.certified);
  if (column == "on_edge") return fmt::to_string(row.on_edge);
  return column == "status" ? row.status : csv_text(row.note);
}

void print_csv(const Selection& selection, ZeroTable table,
               const std::vector<std::string>& columns) {
  std::vector<std::string> names;
  for (const std::string& column : columns) {
    if (column == "z") {
      names.insert(names.end(), {"re", "im"});
    } else if (column == "za" || (number_in(column, {}) && !column.ends_with("_error"))) {
      names.insert(names.end(), {column + "_re", column + "_im"});
    } else {
      names.push_back(column);
    }
  }
  if (columns.empty()) {
    names = {"a",     "d",         "family",  "index",  "y",    "za_re",
             "za_im", "re",        "im",      "error",  "kind", "multiplicity",
             "grade", "certified", "on_edge", "status", "note"};
    if (selection.file().job().contains("sweep")) names.insert(names.end(), {"value", "path"});
    if (selection.file().job().contains("pulse-samples"))
      names.insert(names.end(), {"region", "norming_constant_re", "norming_constant_im",
                                 "norming_error", "residue_re", "residue_im", "residue_error"});
    if (selection.file().job().contains("branches")) names.emplace_back("branch");
  }
  fmt::print("{}\n", fmt::join(names, ","));
  std::vector<std::string> cells(names.size());
  selection.for_each(table, [&](const ZeroRow& row) {
    for (std::size_t i = 0; i < names.size(); ++i)
      cells[i] = csv_cell(names[i], row, selection.file().regions()[row.region]);
    fmt::print("{}\n", fmt::join(cells, ","));
  });
}

// A row at a time, so that a long list is never held whole.
void print_json(const Selection& selection) {
  const ResultFile& file = selection.file();
  fmt::print("{{\n\"format_version\": {},\n\"complete\": {}", file.format_version(),
             file.complete());
  const bool of_pulses = file.job().contains("pulse-samples");
  const char* separator = "";
  const auto begin_list = [&](const char* name) {
    fmt::print(",\n\"{}\": [", name);
    separator = "\n  ";
  };
  const auto item = [&](const Json& row) {
    fmt::print("{}{}", std::exchange(separator, ",\n  "), dump(row));
  };
  for (const auto& [name, table] :
       {std::pair{"zeros", ZeroTable::kZeros}, {"set_aside", ZeroTable::kSetAside}}) {
    begin_list(name);
    selection.for_each(table, [&](const ZeroRow& row) { item(to_json(row, of_pulses)); });
    fmt::print("\n]");
  }
  if (file.job().contains("branches")) fmt::print(",\n\"events\": {}", events_as_json(file));
  begin_list("regions");
  for (std::size_t i = 0; i < file.regions().size(); ++i) {
    if (selection.has_region(i)) item(to_json(file.regions()[i]));
  }
  fmt::print("\n]\n}}\n");
}

}  // namespace qzeros::cli
