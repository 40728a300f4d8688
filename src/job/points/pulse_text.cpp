#include "job/points/pulse_text.hpp"

#include <array>
#include <bit>
#include <cstdint>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kBase64 =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::size_t kLettersPerSample = 32;  // So there is never any padding.

using SampleNumbers = std::array<double, 3>;
using SampleBytes = std::array<std::uint8_t, sizeof(SampleNumbers)>;

}  // namespace

std::string pulse_text(const soliton::Samples& samples) {
  if (samples.t.size() != samples.q.size()) throw InputError("t and q differ in length");
  std::string text;
  for (std::size_t j = 0; j < samples.t.size(); ++j) {
    const auto bytes = std::bit_cast<SampleBytes>(
        SampleNumbers{samples.t[j], samples.q[j].real(), samples.q[j].imag()});
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
      const unsigned group = bytes[i] * 65536U + bytes[i + 1] * 256U + bytes[i + 2];
      for (const unsigned shift : {18U, 12U, 6U, 0U}) text += kBase64[(group >> shift) % 64];
    }
  }
  return text;
}

soliton::Samples parse_pulse_text(std::string_view text) {
  constexpr const char* kFault = "its samples are not three doubles each, in base 64";
  if (text.size() % kLettersPerSample != 0) throw InputError(kFault);
  soliton::Samples samples;
  while (!text.empty()) {
    SampleBytes bytes{};
    for (std::size_t i = 0; i < bytes.size(); i += 3, text.remove_prefix(4)) {
      std::size_t group = 0;
      for (const char letter : text.substr(0, 4)) {
        const std::size_t digit = kBase64.find(letter);
        if (digit == std::string_view::npos) throw InputError(kFault);
        group = 64 * group + digit;
      }
      for (std::size_t k = 0; k < 3; ++k)
        bytes[i + k] = static_cast<std::uint8_t>(group >> (16 - 8 * k));
    }
    const auto [t, re, im] = std::bit_cast<SampleNumbers>(bytes);
    samples.t.push_back(t);
    samples.q.emplace_back(re, im);
  }
  return samples;
}

}  // namespace qzeros
