// The only code that calls MPI. It needs nothing else of qzeros.
#include "cluster/transport.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <list>
#include <set>
#include <stdexcept>

namespace qzeros {
namespace {

constexpr std::size_t kLongestMessage = std::numeric_limits<int>::max();

int count_of(const std::string& bytes) {
  if (bytes.size() > kLongestMessage) throw std::length_error("a message exceeds 2 GiB");
  return static_cast<int>(bytes.size());
}

bool says(int (*question)(int*)) {
  int yes = 0;
  question(&yes);
  return yes != 0;
}

class MpiTransport final : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    // While a user's function runs on the thread that started MPI, another does the talking.
    if (owned_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &comm_);
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override {
    if (says(MPI_Finalized)) return;  // The user's program has done that.
    MPI_Comm_free(&comm_);
    if (owned_) MPI_Finalize();
  }

  int rank() const override {
    int rank = 0;
    MPI_Comm_rank(comm_, &rank);
    return rank;
  }

  int size() const override {
    int size = 0;
    MPI_Comm_size(comm_, &size);
    return size;
  }

  std::string doubt() const override {
    int level = 0;
    MPI_Query_thread(&level);
    const bool is_main = says(MPI_Is_thread_main);
    if (level >= (is_main ? MPI_THREAD_FUNNELED : MPI_THREAD_SERIALIZED)) return "";
    return std::string("qzeros computes on threads and needs ") +
           (is_main ? "MPI_THREAD_FUNNELED" : "MPI_THREAD_SERIALIZED on this thread") + ", but " +
           (owned_ ? "this MPI was built without it"
                   : "MPI was started with less; ask MPI_Init_thread for it");
  }

  void send(int destination, int tag, std::string bytes) override {
    const int count = count_of(bytes);
    auto& [request, buffer] = outbox_.emplace_back(MPI_REQUEST_NULL, std::move(bytes));
    MPI_Isend(buffer.data(), count, MPI_BYTE, destination, tag, comm_, &request);
  }

  bool sending() override {
    outbox_.remove_if([](auto& message) {
      int done = 0;
      MPI_Test(&message.first, &done, MPI_STATUS_IGNORE);
      return done != 0;
    });
    return !outbox_.empty();
  }

  std::optional<Message> receive() override {
    begin_receiving();
    // A long message needs its sender to poll too, so it may be overtaken: by other ranks' only.
    std::set<int> held_up;
    for (auto entry = inbox_.begin(); entry != inbox_.end(); ++entry) {
      auto& [request, message] = *entry;
      int done = 0;
      if (!held_up.contains(message.source)) MPI_Test(&request, &done, MPI_STATUS_IGNORE);
      if (done != 0) {
        Message whole = std::move(message);
        inbox_.erase(entry);
        return whole;
      }
      held_up.insert(message.source);
    }
    return std::nullopt;
  }

  std::string broadcast(std::string bytes) override {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, 0, comm_);
    bytes.resize(size);
    for (std::size_t done = 0; done < size; done += kLongestMessage) {
      MPI_Bcast(bytes.data() + done,
                static_cast<int>(std::min<std::size_t>(size - done, kLongestMessage)), MPI_BYTE, 0,
                comm_);
    }
    return bytes;
  }

  std::string gather_on_node(const std::string& bytes) const override {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int ranks = 0;
    MPI_Comm_size(node, &ranks);
    std::string all(bytes.size() * ranks, '\0');
    MPI_Allgather(bytes.data(), count_of(bytes), MPI_BYTE, all.data(), count_of(bytes), MPI_BYTE,
                  node);
    MPI_Comm_free(&node);
    return all;
  }

 private:
  void begin_receiving() {
    // Open MPI looks first and makes progress afterwards, so it takes two misses to be sure.
    for (int misses = 0; misses < 2;) {
      int arrived = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &arrived, &status);
      if (arrived == 0) {
        ++misses;
        continue;
      }
      int count = 0;
      MPI_Get_count(&status, MPI_BYTE, &count);
      auto& [request, message] = inbox_.emplace_back(
          MPI_REQUEST_NULL, Message{status.MPI_SOURCE, status.MPI_TAG, std::string(count, '\0')});
      MPI_Irecv(message.bytes.data(), count, MPI_BYTE, message.source, message.tag, comm_,
                &request);
    }
  }

  bool owned_ = !says(MPI_Initialized);
  MPI_Comm comm_ = MPI_COMM_NULL;
  std::list<std::pair<MPI_Request, std::string>> outbox_;
  std::list<std::pair<MPI_Request, Message>> inbox_;
};

std::unique_ptr<Transport> start() { return std::make_unique<MpiTransport>(); }

std::string library_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string version = text.data();
  std::ranges::replace(version, '\t', ' ');
  return version.substr(0, version.find_first_of(",\n"));
}

}  // namespace
}  // namespace qzeros

extern "C" const qzeros::MpiLibrary qzeros_mpi{qzeros::start, qzeros::library_version};
