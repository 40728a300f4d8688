// The outcome of a job as the tables of docs/file-format.md: row by row, or whole in memory.
#pragma once

#include <set>
#include <variant>

#include "qzeros/job/encoding.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

template <class Row>
using RowSink = std::function<void(const Row&)>;

struct RowSinks {
  RowSink<ZeroRow> zeros, set_aside;
  RowSink<IntegrationRow> integrations;
  RowSink<AngleRow> angles;
  RowSink<NewtonRow> newton;
  RowSink<CensusRow> census;
  RowSink<RegionRow> regions;
  RowSink<RankRow> ranks;
  RowSink<EventRow> events;
  RowSink<CurveRow> curves;

  /// Visits each with the name of its table.
  template <class Visit>
  void each(const Visit& visit) {
    visit("zeros", zeros);
    visit("set_aside", set_aside);
    visit("traces/integrations", integrations);
    visit("traces/angles", angles);
    visit("traces/newton", newton);
    visit("census", census);
    visit("regions", regions);
    visit("ranks", ranks);
    visit("events", events);
    visit("curves", curves);
  }
};

using Attributes =
    std::vector<std::pair<const char*, std::variant<std::int64_t, double, std::string>>>;

struct Tabulated {
  Attributes attributes;
  std::set<Key> unlisted;  ///< The tasks whose results appear in no row.
};

/// What the store lacks is left out, so this lists an unfinished run too.
Tabulated tabulate(const Job& job, ResultStore& results, const RunFacts& facts,
                   const RowSinks& sinks);

struct Column {
  template <class... Values>
  using OneOf = std::variant<std::vector<Values>...>;

  const char* name;
  OneOf<bool, std::int16_t, std::int32_t, std::int64_t, double, Complex, std::string> values;
};

using Table = std::vector<Column>;

struct Tables {
  std::map<std::string, Table> tables;
  Attributes attributes;
  bool sound = true;  ///< Whether every region is.
};

Tables tables_of(const Job& job, ResultStore& results, const RunFacts& facts);

}  // namespace qzeros
