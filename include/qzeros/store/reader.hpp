#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "qzeros/job/encoding.hpp"
#include "qzeros/store/rows.hpp"

namespace qzeros {

enum class ZeroTable { kZeros, kSetAside };

/// Every fault of the file is an InputError of one line.
class ResultFile {
 public:
  explicit ResultFile(const std::filesystem::path& path);
  ~ResultFile();
  ResultFile(ResultFile&&) noexcept;
  ResultFile& operator=(ResultFile&&) noexcept;

  /// Like the constructor; but for a checkpoint, or an output that has only its checkpoint so far,
  /// it gives what is finished.
  static ResultFile open_any(const std::filesystem::path& path);
  /// Like open_any, but a column or attribute that fails its checksum is only listed.
  static ResultFile open_to_verify(const std::filesystem::path& path);
  const std::vector<std::string>& changed_parts() const;

  bool complete() const;
  int format_version() const;
  const Settings& job() const;
  const std::vector<RegionRow>& regions() const;
  std::vector<CensusRow> census() const;
  std::vector<EventRow> events() const;

  std::size_t size(ZeroTable table) const;
  std::vector<ZeroRow> rows(ZeroTable table, std::size_t first, std::size_t count) const;
  /// A chunk at a time.
  void for_each(ZeroTable table, const std::function<void(const ZeroRow&)>& visit) const;
  /// Only the rows that are `wanted`, with their places. That sees only the region, the family and
  /// the index of a row, and the other columns are read only where it is true.
  void for_each(ZeroTable table, const std::function<bool(const ZeroRow&)>& wanted,
                const std::function<void(std::size_t, const ZeroRow&)>& visit) const;

  std::vector<IntegrationRow> integrations(const ZeroRow& zero) const;
  std::vector<AngleRow> angles(const IntegrationRow& integration) const;
  std::vector<NewtonRow> newton_steps(const ZeroRow& zero) const;

  /// A shard's file holds the results of all its tasks. Any other holds those that gave no row.
  void copy_task_results(ResultStore& store) const;

 private:
  enum class OnChange { kRefuse, kList };
  ResultFile(const std::filesystem::path& path, OnChange on_change);
  static ResultFile open_any(const std::filesystem::path& path, OnChange on_change);

  struct Contents;
  std::unique_ptr<Contents> contents_;
};

}  // namespace qzeros
