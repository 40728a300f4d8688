#include "job/problem/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <map>
#include <mutex>
#include <optional>

#include "base/child_process.hpp"
#include "base/number_text.hpp"
#include "job/problem/kind.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr int kFewestDigits = 6;  // Those of printf and iostream by default.
constexpr int kMostDigits = 17;
constexpr double kNearbyPoint = 1e-4;  // Relative. So few digits still show it.
constexpr double kClearlyOther = 0.1;  // Relative, and more than any noise.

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

/// Whether a program could have made `printed` by reading that number and printing it.
bool is_reprint(double printed, double number) {
  for (int digits = kFewestDigits; digits <= kMostDigits; ++digits) {
    if (printed == to_double(fmt::format("{:.{}g}", number, digits)) ||
        printed == to_double(fmt::format("{:.{}f}", number, digits)))
      return true;
  }
  return false;
}

struct Answer {
  Complex value;
  std::optional<Complex> derivative;

  bool repeats(Complex z) const {
    return value != 0.0 && is_reprint(value.real(), z.real()) && is_reprint(value.imag(), z.imag());
  }
};

/// A running copy of the program.
class Copy {
 public:
  struct Request {
    double timeout;
    bool has_derivative;  ///< Whether the user has said so.
    bool needs_derivative;
    std::string swept;  ///< What follows the point on its line: nothing, or a blank and a number.
  };

  explicit Copy(const std::string& command) : process_(command) {}

  Answer at(Complex z, const Request& request) {
    const Answer answer = ask(z, request);
    if (!checked_ && answer.repeats(z) && prints_its_points(z, answer, request)) {
      throw std::runtime_error(
          "the command prints the point before its value; it must print only the value, and other "
          "output belongs on stderr");
    }
    // A program that reads its numbers in pairs takes the third for the start of the next point.
    if (!checked_ && !request.swept.empty() &&
        std::abs(ask(z, request).value - answer.value) > kClearlyOther * std::abs(answer.value)) {
      throw std::runtime_error(
          "the command gave two answers to one question; in a sweep it must read three numbers "
          "for each point: re, im and the parameter");
    }
    checked_ = checked_ || z != 0.0;
    return answer;
  }

 private:
  Answer ask(Complex z, const Request& request) {
    const std::string line =
        process_.ask(fmt::format("{} {}{}\n", z.real(), z.imag(), request.swept), request.timeout);
    const std::vector<double> numbers = numbers_in(line);
    if (numbers.size() == 2 && !request.needs_derivative) return {{numbers[0], numbers[1]}, {}};
    if (numbers.size() == 4 && request.has_derivative)
      return {{numbers[0], numbers[1]}, Complex(numbers[2], numbers[3])};
    std::string shown = line.substr(0, 100);
    std::ranges::replace_if(
        shown, [](char c) { return c < ' ' || c > '~'; }, '?');
    throw std::runtime_error(fmt::format(
        "the command printed '{}' for the point {}, where {} numbers were expected; {}", shown,
        spell(z), request.has_derivative ? "four" : "two",
        numbers.size() == 4 ? "it must print the value without the point, and a derivative after "
                              "it only with --derivative"
                            : "other output belongs on stderr"));
  }

  /// Such a program would pass for the function z, with a false zero at 0. A true function can have
  /// the value z too, so one more question decides.
  bool prints_its_points(Complex z, const Answer& first, const Request& request) {
    // If the value is on a line of its own, it now comes as the answer.
    if (!first.derivative)
      return !(std::abs(ask(z, request).value / first.value - 1.0) < kClearlyOther);
    // A function that is z at two points so near has the derivative 1.
    const Complex nearby = z * (1 + kNearbyPoint);
    return !(std::abs(*first.derivative - 1.0) < kClearlyOther) &&
           ask(nearby, request).repeats(nearby);
  }

  ChildProcess process_;
  bool checked_ = false;
};

/// The copies that no thread is using, by their command. They end with this process.
class IdleCopies {
 public:
  /// All at once, since each may take a second.
  ~IdleCopies() {
    std::vector<std::future<void>> endings;
    endings.reserve(copies_.size());
    for (auto& entry : copies_) endings.push_back(std::async([&entry] { entry.second.reset(); }));
  }

  std::unique_ptr<Copy> take(const std::string& command) {
    std::unique_lock lock(mutex_);
    auto idle = copies_.extract(command);
    lock.unlock();
    return idle ? std::move(idle.mapped()) : std::make_unique<Copy>(command);
  }
  void give_back(const std::string& command, std::unique_ptr<Copy> copy) {
    const std::lock_guard lock(mutex_);
    copies_.emplace(command, std::move(copy));
  }

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::unique_ptr<Copy>> copies_;
};

/// Each thread that needs one gets a running copy of the program, and leaves it for the next task.
class Command final : public ValueFunction {
 public:
  Command(CommandKind kind, CommandPermit permit) : kind_(std::move(kind)), permit_(permit) {}

  Result evaluate(const ValuesTask& task, const Parameters& parameters) const override;

 private:
  CommandKind kind_;
  CommandPermit permit_;
};

Result Command::evaluate(const ValuesTask& task, const Parameters& parameters) const {
  static IdleCopies idle;
  // After any fault the copy is not given back, and so is ended.
  std::unique_ptr<Copy> copy = idle.take(kind_.text);
  Copy::Request request{permit_.timeout(), kind_.form.derivative, task.derivatives, ""};
  for (const auto& [name, value] : parameters) {
    if (name[0] != '-') request.swept = fmt::format(" {}", to_double(value));
  }
  Result result;
  for (const Complex z : task.points) {
    const Answer answer = copy->at(z, request);
    result.values.push_back(answer.value);
    if (task.derivatives && answer.derivative) result.derivatives.push_back(*answer.derivative);
  }
  idle.give_back(kind_.text, std::move(copy));
  return result;
}

}  // namespace

std::unique_ptr<ValueFunction> permitted_command(const Task& task) {
  const auto permit = CommandPermit::of(task);
  if (!permit) return nullptr;
  const FunctionKind kind = kind_of(task.target);
  const auto* command = std::get_if<CommandKind>(&kind);
  return command != nullptr ? std::make_unique<Command>(*command, *permit) : nullptr;
}

}  // namespace qzeros
