#include "qzeros/store/writer.hpp"

#include <fmt/format.h>

#include "solve/tables.hpp"
#include "store/checksums.hpp"
#include "store/posix_file.hpp"
#include "store/table.hpp"
#include "store/task_row.hpp"

namespace qzeros {
namespace {

using hdf5::NewFile;
using hdf5::TableWriter;

template <class Keys>
void write_task_results(NewFile& file, const std::string& name, const Keys& keys,
                        ResultStore& results) {
  TableWriter<TaskRow> tasks(file, name + "/tasks");
  file.add_group(name + "/results");
  hdf5::ColumnWriter bytes(file, name + "/results/bytes", hdf5::Type::kByte);
  for (const Key& key : keys) {
    const std::string result = results.find(key).value();
    tasks.add({key.low, key.high, result.size()});
    bytes.append(result.data(), result.size());
  }
  bytes.close();
  tasks.close();
}

void write_contents(NewFile& file, const Job& job, Checkpoint& results, const RunFacts& facts) {
  RowSinks sinks;
  std::vector<std::function<void()>> closers;
  sinks.each([&]<class Row>(const char* name, RowSink<Row>& sink) {
    const auto table = std::make_shared<TableWriter<Row>>(file, name);
    sink = [table](const Row& row) { table->add(row); };
    closers.emplace_back([table] { table->close(); });
  });
  const Tabulated written = tabulate(job, results, facts, sinks);
  for (const auto& close : closers) close();
  if (job.shard) {
    write_task_results(file, "shard", results.keys(), results);
  } else {
    write_task_results(file, "unlisted", written.unlisted, results);
  }
  for (const auto& attribute : written.attributes)
    std::visit([&](const auto& value) { file.add_attribute(attribute.first, value); },
               attribute.second);
}

}  // namespace

void write_result_file(const std::filesystem::path& path, const Job& job, Checkpoint& results,
                       const RunFacts& facts) {
  const std::filesystem::path temporary = path.string() + ".tmp";
  results.require_lock();
  std::filesystem::remove(temporary);  // A suspended run may still have it open.
  RemovalGuard guard(temporary);
  try {
    const hdf5::Silence silence;
    NewFile file(temporary);
    write_contents(file, job, results, facts);
    file.close();
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", temporary.string(), error.what()));
  }
  if (results.lock_lost()) guard.release();  // The name is now that of the other run's file.
  results.require_lock();
  hdf5::add_seal(temporary);
  replace_durably(temporary, path);
}

std::string hdf5_version() {
  return fmt::format("{}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}

}  // namespace qzeros
