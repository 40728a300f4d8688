#include "qzeros/store/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "qzeros/function/errors.hpp"
#include "qzeros/store/writer.hpp"
#include "store/checksums.hpp"
#include "store/posix_file.hpp"
#include "store/row_cache.hpp"
#include "store/task_row.hpp"

namespace qzeros {
namespace {

namespace fs = std::filesystem;
using hdf5::RowCache;
using hdf5::TableReader;

constexpr std::size_t kRowsAtOnce = 3072;
constexpr int kFirstWithChecksums = 3;
constexpr int kFirstWithPaths = 5;
constexpr int kFirstWithBranches = 6;

struct NameRow {
  std::int64_t region = 0, index = 0;
  std::string family;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("region", r.region)("index", r.index).label("family", r.family);
  }
};

template <class Read>
auto guarded(const fs::path& path, Read read) {
  const hdf5::Silence silence;
  try {
    return read();
  } catch (const hdf5::Error& error) {
    throw InputError(fmt::format("{} is damaged: cannot read {}", path.string(), error.what()));
  }
}

hdf5::Handle open_checked(const fs::path& path, std::vector<std::string>& changed) {
  const std::string name = path.string();
  std::error_code ignored;
  if (!fs::exists(path, ignored)) {
    const bool unfinished = fs::exists(checkpoint_path(path), ignored);
    throw InputError(
        name + (unfinished ? " does not exist yet: its job is unfinished" : ": no such file"));
  }
  if (!fs::is_regular_file(path, ignored)) throw InputError(name + " is not a file");
  std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  const hdf5::Seal seal = hdf5::seal_of(path);
  if (seal == hdf5::Seal::kBroken)
    throw InputError(
        name +
        " is damaged: its bytes do not match their checksum. To learn which columns can be saved, "
        "copy it, cut off its seal with 'truncate -s -16', and open the copy");
  hdf5::Handle file;
  try {
    file = hdf5::open_file(path);
  } catch (const hdf5::Error&) {
    std::string start(4, '\0');
    in.read(start.data(), 4);
    throw InputError(name + (start == "\x89HDF" ? " is truncated or damaged: HDF5 cannot open it"
                                                : " is not an HDF5 file"));
  }
  if (!hdf5::has_attribute(file, "format_version") || !hdf5::has_attribute(file, "program") ||
      hdf5::read_text_attribute(file, "program") != "qzeros") {
    throw InputError(name + " is an HDF5 file, but not a result of qzeros");
  }
  const auto version = hdf5::read_integer_attribute(file, "format_version");
  if (version > kFormatVersion) {
    throw InputError(
        fmt::format("{} has format version {}; this qzeros reads up to {}, so use a newer one",
                    name, version, kFormatVersion));
  }
  if (seal == hdf5::Seal::kAbsent &&
      (version >= kFirstWithChecksums || hdf5::has_attribute(file, hdf5::kChecksumsAttribute)))
    changed = hdf5::changed_parts(file);
  return file;
}

template <class Row>
std::vector<Row> read_all(hid_t file, const std::string& name, std::string_view first_absent = {}) {
  const TableReader<Row> table(file, name, first_absent);
  return table.read(0, table.size());
}

}  // namespace

struct ResultFile::Contents {
  Contents(fs::path name, hdf5::Handle opened, std::vector<std::string> its_changes)
      : path(std::move(name)), file(std::move(opened)), changed(std::move(its_changes)) {}

  const RowCache<ZeroRow>& table(ZeroTable which) const {
    return which == ZeroTable::kZeros ? zeros : set_aside;
  }

  template <class Table>
  auto read(const Table& table, std::size_t first, std::size_t count) const {
    return guarded(path, [&] { return table.read(first, count); });
  }

  fs::path path;
  hdf5::Handle file;
  std::vector<std::string> changed;
  int format_version = static_cast<int>(hdf5::read_integer_attribute(file, "format_version"));
  bool complete = hdf5::read_integer_attribute(file, "complete") != 0;
  Settings job =
      parse_job_text(hdf5::read_text_attribute(file, "job"), "the job in " + path.string());
  std::vector<RegionRow> regions =
      read_all<RegionRow>(file, "regions",
                          format_version == 1                   ? "count_proved"
                          : format_version < 4                  ? "round_region"
                          : format_version < kFirstWithBranches ? "branch_note"
                                                                : "");
  std::string_view absent_from_rows = format_version == 1                 ? "value"
                                      : format_version < kFirstWithPaths  ? "path"
                                      : format_version == kFirstWithPaths ? "derivative"
                                                                          : "";
  RowCache<ZeroRow> zeros{file, "zeros", absent_from_rows};
  RowCache<ZeroRow> set_aside{file, "set_aside", absent_from_rows};
  RowCache<IntegrationRow> integrations{file, "traces/integrations"};
  RowCache<AngleRow> angles{file, "traces/angles"};
  RowCache<NewtonRow> newton{file, "traces/newton"};
};

ResultFile::ResultFile(const fs::path& path, OnChange on_change) {
  guarded(path, [&] {
    std::vector<std::string> changed;
    hdf5::Handle file = open_checked(path, changed);
    if (!changed.empty() && on_change == OnChange::kRefuse) {
      throw InputError(
          fmt::format("{} is damaged or was edited. Its other parts are sound, and plain h5py "
                      "reads them; the checksum fails for {:.200}",
                      path.string(), fmt::to_string(fmt::join(changed, ", "))));
    }
    contents_ = std::make_unique<Contents>(path, std::move(file), std::move(changed));
  });
}

ResultFile::ResultFile(const fs::path& path) : ResultFile(path, OnChange::kRefuse) {}
ResultFile::~ResultFile() = default;
ResultFile::ResultFile(ResultFile&&) noexcept = default;
ResultFile& ResultFile::operator=(ResultFile&&) noexcept = default;

ResultFile ResultFile::open_any(const fs::path& path) { return open_any(path, OnChange::kRefuse); }

ResultFile ResultFile::open_to_verify(const fs::path& path) {
  return open_any(path, OnChange::kList);
}

ResultFile ResultFile::open_any(const fs::path& path, OnChange on_change) {
  std::error_code ignored;
  const fs::path source = fs::exists(path, ignored) ? path : checkpoint_path(path);
  if (!Checkpoint::recognises(source)) return {path, on_change};
  Checkpoint checkpoint(source, Checkpoint::Access::kRead);
  if (checkpoint.job().empty())
    throw InputError(source.string() +
                     " is damaged at its start; run the job with --resume to mend it");
  Job job = resolve_job(parse_job_text(checkpoint.job(), "the job in " + source.string()));
  job.planned_as_format = checkpoint.format_version();

  std::string folder = (fs::temp_directory_path() / "qzeros-XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot make " + folder);
  const fs::path snapshot = fs::path(folder) / "snapshot.h5";
  const RemovalGuard folder_guard(folder);
  const RemovalGuard file_guard(snapshot);  // It stays readable while it is open.
  write_result_file(snapshot, job, checkpoint, {});
  ResultFile file(snapshot);
  file.contents_->format_version = checkpoint.format_version();  // That of its results.
  return file;
}

const std::vector<std::string>& ResultFile::changed_parts() const { return contents_->changed; }
bool ResultFile::complete() const { return contents_->complete; }
int ResultFile::format_version() const { return contents_->format_version; }
const Settings& ResultFile::job() const { return contents_->job; }
const std::vector<RegionRow>& ResultFile::regions() const { return contents_->regions; }
std::size_t ResultFile::size(ZeroTable table) const { return contents_->table(table).size(); }

std::vector<CensusRow> ResultFile::census() const {
  return guarded(contents_->path, [&] { return read_all<CensusRow>(contents_->file, "census"); });
}

std::vector<EventRow> ResultFile::events() const {
  if (format_version() < kFirstWithBranches) return {};
  return guarded(contents_->path, [&] { return read_all<EventRow>(contents_->file, "events"); });
}

std::vector<ZeroRow> ResultFile::rows(ZeroTable table, std::size_t first, std::size_t count) const {
  std::vector<ZeroRow> rows = contents_->read(contents_->table(table), first, count);
  if (std::ranges::any_of(rows, [&](const ZeroRow& row) {
        return row.region < 0 || row.region >= std::ssize(regions());
      })) {
    throw InputError(contents_->path.string() + " is damaged: a zero has no row in /regions");
  }
  if (format_version() >= kFirstWithPaths) return rows;
  // Those releases did not check that a followed root lay in its tube.
  for (ZeroRow& row : rows) {
    if (row.family == family_name(Family::kStart) && row.status != "unresolved" &&
        regions()[row.region].value_text != regions()[0].value_text)
      row.path = "numerical";
  }
  return rows;
}

void ResultFile::for_each(ZeroTable table, const std::function<void(const ZeroRow&)>& visit) const {
  for (std::size_t first = 0; first < size(table); first += kRowsAtOnce) {
    for (const ZeroRow& row : rows(table, first, std::min(kRowsAtOnce, size(table) - first)))
      visit(row);
  }
}

void ResultFile::for_each(ZeroTable table, const std::function<bool(const ZeroRow&)>& wanted,
                          const std::function<void(std::size_t, const ZeroRow&)>& visit) const {
  const auto names = guarded(contents_->path, [&] {
    return TableReader<NameRow>(contents_->file,
                                table == ZeroTable::kZeros ? "zeros" : "set_aside");
  });
  ZeroRow named;
  for (std::size_t first = 0; first < size(table); first += kRowsAtOnce) {
    std::vector<std::size_t> places;
    std::size_t place = first;
    for (NameRow& name :
         contents_->read(names, first, std::min(kRowsAtOnce, size(table) - first))) {
      std::tie(named.region, named.family, named.index) =
          std::tie(name.region, name.family, name.index);
      // `rows` reports a region that is not there.
      if (name.region < 0 || name.region >= std::ssize(regions()) || wanted(named))
        places.push_back(place);
      ++place;
    }
    if (places.empty()) continue;
    const std::vector<ZeroRow> span =
        rows(table, places.front(), places.back() - places.front() + 1);
    for (const std::size_t i : places) visit(i, span[i - places.front()]);
  }
}

std::vector<IntegrationRow> ResultFile::integrations(const ZeroRow& zero) const {
  return contents_->read(contents_->integrations, zero.integration_offset, zero.integration_count);
}

std::vector<AngleRow> ResultFile::angles(const IntegrationRow& integration) const {
  return contents_->read(contents_->angles, integration.angle_offset, integration.angle_count);
}

std::vector<NewtonRow> ResultFile::newton_steps(const ZeroRow& zero) const {
  return contents_->read(contents_->newton, zero.newton_offset, zero.newton_count);
}

void ResultFile::copy_task_results(ResultStore& store) const {
  const std::string group = job().contains("shard") ? "shard" : "unlisted";
  if (group == "unlisted" && format_version() < kFirstWithChecksums) return;
  guarded(contents_->path, [&] {
    const hdf5::ColumnReader bytes(contents_->file, group + "/results/bytes",
                                   hdf5::make_type(hdf5::Type::kByte));
    std::size_t offset = 0;
    for (const TaskRow& task : read_all<TaskRow>(contents_->file, group + "/tasks")) {
      std::string result(std::min<std::size_t>(task.length, bytes.size()), '\0');
      bytes.read(offset, result.size(), result.data());
      offset += result.size();
      store.add({task.key_low, task.key_high}, result);
    }
  });
}

}  // namespace qzeros
