#include "job/problem/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "base/child_process.hpp"
#include "base/number_text.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

/// The copies that no thread is using, by their command. They end with this process.
class IdleCopies {
 public:
  std::unique_ptr<ChildProcess> take(const std::string& command) {
    std::unique_lock lock(mutex_);
    auto idle = copies_.extract(command);
    lock.unlock();
    return idle ? std::move(idle.mapped()) : std::make_unique<ChildProcess>(command);
  }
  void give_back(const std::string& command, std::unique_ptr<ChildProcess> copy) {
    const std::lock_guard lock(mutex_);
    copies_.emplace(command, std::move(copy));
  }

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::unique_ptr<ChildProcess>> copies_;
};

/// As C and Fortran print them. Empty if a word is no number.
std::vector<double> numbers_in(std::string line) {
  std::ranges::transform(line, line.begin(), [](unsigned char c) {
    return std::string_view(",()\t\r").find(static_cast<char>(c)) != std::string_view::npos
               ? ' '
               : std::tolower(c);
  });
  std::vector<double> numbers;
  for (const std::string_view part : split(line, ' ')) {
    if (part.empty()) continue;
    std::string word(part);
    std::ranges::replace(word, 'd', 'e');
    const std::string_view bare = trim(word, "+-");
    const double number = bare == "inf" || bare == "infinity"
                              ? (word[0] == '-' ? -kInfinity : kInfinity)
                              : to_double(word);
    if (std::isnan(number) && bare != "nan") return {};
    numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

Result Command::evaluate(const ValuesTask& task, const Parameters& /*parameters*/) const {
  static IdleCopies idle;
  // After any fault the copy is not given back, and so is ended.
  std::unique_ptr<ChildProcess> copy = idle.take(text_);
  Result result;
  for (const Complex z : task.points) {
    const std::string line = copy->ask(fmt::format("{} {}\n", z.real(), z.imag()), timeout_);
    const std::vector<double> numbers = numbers_in(line);
    if (numbers.size() != 4 && (numbers.size() != 2 || task.derivatives)) {
      std::string shown = line.substr(0, 100);
      std::ranges::replace_if(
          shown, [](char c) { return c < ' ' || c > '~'; }, '?');
      throw std::runtime_error(
          fmt::format("the command printed '{}' for the point {}, where {} numbers were expected; "
                      "other output belongs on stderr",
                      shown, spell(z), task.derivatives ? "four" : "two"));
    }
    result.values.emplace_back(numbers[0], numbers[1]);
    if (task.derivatives) result.derivatives.emplace_back(numbers[2], numbers[3]);
  }
  idle.give_back(text_, std::move(copy));
  return result;
}

}  // namespace qzeros
