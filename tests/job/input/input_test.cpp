#include "qzeros/job/job.hpp"
#include "qzeros/job/points.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;
using namespace std::string_literals;

namespace {

std::vector<Complex> points_of(const std::string& bytes) {
  std::vector<Complex> points;
  for (const PointRow& row : parse_points(decode_text(bytes, "f"), "f"))
    points.push_back(to_complex(row.point));
  return points;
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

Job job_of(const std::string& toml) {
  return resolve_job(parse_job_text(decode_text(toml, "j"), "j"));
}

}  // namespace

TEST_CASE("points are read as people save them", "[job]") {
  const std::vector<Complex> expected{{1.5, 2}, {-3, -0.25}};
  const std::string plain = "1.5 2\n-3 -0.25\n";
  for (const std::string& text :
       std::vector<std::string>{plain,
                                "1.5+2i\n-3-0.25i",
                                "(1.5+2j)\n(-3-0.25j)\n",
                                "1.5 + 2 I\n-3 - 0.25 I\n",
                                "1.5 + 2*I\n-3 - I*0.25",
                                "(1.5,2)\n(-3, -0.25)\n",
                                "{1.5, 2},\n{-3, -2.5*^-1}",
                                "1.5 + 2.0im\n-3.0 - 0.25im",
                                "2i+1.5\n-3+-0.25i",
                                "1.5,2\r\n-3,-0.25\r\n",
                                "1.5, 2\r-3, -0.25\r",
                                "1.5;2;\n;;\n-3;-0.25;\n",
                                "1,5;2\n-3;-0,25\n",
                                "1,5\t2\n-3\t-0,25\n",
                                "1,5 2\n-3 -0,25\n",
                                "\"1,5\",\"2\"\n\"-3\",\"-0,25\"\n",
                                "\t1.5\t\t2\n\n \n-3\t-0.25",
                                "0.15D+01 2d0\n-3E0 -.25",
                                "# starts\nre,im\n1.5,2 # first\n% note\n-3,-0.25\n",
                                "My zeros\n\nIm;Re\n2;1.5\n-0.25;-3\n",
                                "n,re,im,error\n1,1.5,2,1e-3\n2,-3,-0.25,1e-3\n",
                                ",re,im\n0,1.5,2\n1,-3,-0.25\n",
                                "sep=;\n1.5;2\n-3;-0.25\n\x1A",
                                "\xEF\xBB\xBF" + plain,
                                "# caf\xE9\n" + plain,
                                "1.5\u00A02\n\u22123 \u22120.25",
                                "\xFF\xFE" + utf16(plain, false),
                                "\xFE\xFF" + utf16(plain, true),
                                utf16(plain, false)}) {
    CAPTURE(text);
    CHECK(points_of(text) == expected);
  }
  CHECK(points_of("z\n3\ni\n-2.5j\n") == std::vector<Complex>{3, {0, 1}, {0, -2.5}});
  CHECK(points_of("1,2\n3,14\n") == std::vector<Complex>{{1, 2}, {3, 14}});
  CHECK(points_of("re,im\n14,1347\n") == std::vector<Complex>{{14, 1347}});
}

TEST_CASE("what is wrong or ambiguous is named with its line", "[job]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"14,134725\n21,022\n", "line 1: the comma may be a decimal comma"},
      {"1 2\n3\n", "line 2"},
      {"1 2\n3 4 5\n", "line 2"},
      {"1,5,2,5\n", "4 columns"},
      {"1+2i\n1+2k\n", "line 2"},
      {"1 2i\n", "line 1"},
      {"1,5+2i\n", "line 1"},
      {"nan 1\n1 2\n", "line 1"},
      {"1 2\nre im\n", "line 2"},
      {"l.5 2.5\n1 2\n", "line 1"},
      {"1,234.5;2\n", "thousands"},
      {"1e999 0\n", "finite"},
      {",2\n", "first column is empty"},
      {"#N/A,2\n1,2\n", "spreadsheet"},
      {"1,2\n(6.2),0.1\n", "line 2"},
      {"# nothing\n", "no numbers"},
      {"", "no numbers"},
      {"\x89HDF\0\0\1"s, "not a text file"}};
  for (const auto& [text, words] : cases) {
    const std::string message = input_error([bytes = text] { points_of(bytes); });
    CAPTURE(text, message);
    CHECK(mentions(message, words));
  }
}

TEST_CASE("a job has one spelling, and survives its own TOML", "[job]") {
  const Job job = job_of(
      "a = [1e3, '1000', '1e4:1e6:3']\nd = 0.10000000000000000001\nzeros = ['3:5', 1, "
      "4]\nside_points = 6");
  CHECK(job.a == std::vector<std::string>{"1000", "10000", "100000", "1000000"});
  CHECK(job.d == std::vector<std::string>{"0.10000000000000000001"});
  CHECK(job.resolved.at("zeros") == std::vector<std::string>{"1:1", "3:5"});
  const Job formula = job_of(
      "function = \"z -\\n\\tw\"\nparam = {w = '1+2i'}\nstart-points = ['1e-30-2i', 3]\nre = [-1, "
      "2.5]\nim = '0:1'\ncertify = true");
  for (const Job& one : {job, formula})
    CHECK(job_of(to_toml(one.resolved)).resolved == one.resolved);
  CHECK(job_of("\xFF\xFE" + utf16("a = 750\r\nd = 2\r\n", false)).resolved ==
        job_of("a = 7.5e2").resolved);

  const Settings awkward{{"function", {"\"\n[x]\na = '1' \\ # \u00E9"}}};
  CHECK(parse_job_text(to_toml(awkward), "j") == awkward);
  CHECK(describe_difference(job_of("a = 750").resolved, job_of("a = 751\ndigits = 9").resolved) ==
        "a is 750 there and 751 here; digits is not set there and 9 here");
}

TEST_CASE("times are read as SLURM writes them", "[job]") {
  const auto limit = [](const std::string& value) {
    return resolve_run_options(parse_job_text("time-limit = " + value, "j")).time_limit;
  };
  CHECK(limit("01:02:03") == 3723);
  CHECK(limit("'2-00:00:01'") == 172801);
  CHECK(limit("'1:30'") == 90);
  CHECK(limit("'1-00'") == 86400);
  CHECK(limit("'2-12:30'") == 217800);
  CHECK(limit("90") == 90);
  CHECK(mentions(input_error([&] { limit("'soon'"); }), "HH:MM:SS"));
}

TEST_CASE("mutated input gives a result or an InputError", "[job][fuzz]") {
  const std::vector<std::string> seeds{
      "re,im\n1.5,2\n-3e-2,\"4\"\n",
      "1 + 2 I # x\n(1,2)\n{3*^2; -4}\r\n",
      "A title\n# n, z\n1,1.5+2i\n2,3\n",
      "z = [1+2j, (3, 4),\n {z -> 5`9}]",
      "\xFF\xFE" + utf16("1;2,5\r\n", false),
      "a = [750, 1_000.5]\nd = '1:4:3'\nzeros = '1:2'\ntime-limit = 00:10:00\nshard = '1/2'\n",
      "function = 'z^2-w'\nre = [-1.5, 2]\nim = '0:1'\nstart-points = ['1+2i']\n[param]\nw = 0.5\n",
      "besselj(2, z)**-2 + 1e3i*exp(-z/pi)/(gamma(z)*(z-.5)^3)"};
  const std::string alphabet = "0123456789.,;:+-*/^()[]{}=eEijIdz \t\r\n\"'#\\\xFF\xC3\0"s;
  Random random(5);
  const char* rounds = std::getenv("QZEROS_FUZZ_ROUNDS");
  int accepted = 0, rejected = 0;
  for (long round = rounds == nullptr ? 20'000 : std::stol(rounds); round > 0; --round) {
    const std::size_t kind = random.below(seeds.size());
    std::string text = seeds[kind];
    for (std::size_t edits = 1 + random.below(4); edits > 0; --edits) {
      const std::size_t at = random.below(text.size() + 1);
      const std::string piece =
          random.below(3) == 0
              ? text.substr(random.below(text.size() + 1), random.below(12))
              : std::string(random.below(2), alphabet[random.below(alphabet.size())]);
      text.replace(at, random.below(3), piece);
    }
    CAPTURE(text);
    const std::string message = input_error([&] {
      if (kind < 5) points_of(text);
      if (kind == 5 || kind == 6)
        job_of(text), resolve_run_options(parse_job_text(decode_text(text, "j"), "j"));
      if (kind == 7) Formula(text).enclose(to_ball({0.3, 0.4}), 64);
    });
    ++(message.empty() ? accepted : rejected);
  }
  CHECK(accepted > rejected / 50);
  CHECK(rejected > accepted / 50);
}
