// Text that compiles, but is unlikely to mean what was meant.
#include <string>

#include "mhmc/formula.hpp"
#include "support/catch2.hpp"

namespace mhmc::test {
namespace {

void check_warning(const FormulaSettings& settings, const char* code, const std::string& words) {
  CAPTURE(settings.text, words);
  const auto warnings = compile_formula(settings).warnings;
  CHECK(warnings.size() == 1);
  for (const FormulaWarning& warning : warnings) {
    CAPTURE(warning.message);
    CHECK(warning.code == code);
    CHECK(warning.message.find(words) != std::string::npos);
  }
}

TEST_CASE("a part that the result does not use is named", "[formula]") {
  const char* code = "unused-part";
  check_warning({"prior = -x^2/2\nlik = -(x-4)^2/2"}, code, "line 1, column 1: \"prior\"");
  check_warning({"a = x; b = a^2; -x^2"}, code, "column 8: \"b\"");
  check_warning({"s = 2; -x^2", {}, {{"s", 3}}}, code, "column 1: \"s\"");
  check_warning({"target += -x^2; -y^2"}, code, "\"target\"");
  check_warning({"lp = -x^2; old = lp; lp += -y^2; old"}, code, "column 22: \"lp\"");
  CHECK(compile_formula({"a=1; b=1; c=1; d=1; f=1; g=1; h=1; x"}).warnings.size() == 5);
}

TEST_CASE("a comment that swallowed formula text is quoted", "[formula]") {
  for (const auto& [before, comment] : std::vector<std::pair<std::string, std::string>>{
           {"-x^2/2 ", "# prior - (x-4)^2/2 # data"},
           {"-x^2/2 ", "# prior - (x-4)^2/2"},
           {"-x^2/2 ", "# prior-(x-4)^2/2"},
           {"-x^2/2 ", "// prior on x + log(y) // data"},
           {"−x²/2 ", "# prior N(0, 1) − y²/2"},
           {"r = x^2 ", "# radius -r"},
           {"a = -x^2 ", "# prior b = -y^2 # data a + b"},
           {"s = 2\n-x^2/s ", "# prior - (x-4)^2/2 # data"},
           {"-x**2 ", "// 2"},
           {"s = 2\n-x**2/s ", "// (2*s) # normal"},
           {"-x**2 ", "// 2 - y**2 // 2"}}) {
    check_warning({before + comment + "\n"}, "suspect-comment", '"' + comment + '"');
  }
}

TEST_CASE("ordinary formulas and comments raise no warning", "[formula]") {
  for (const char* text :
       {"a = x^2; b = -a; logp = b", "lp = 0; lp -= x^2; lp -= y^2", "-x^2/2 # standard normal",
        "-x^2/2 // log-likelihood", "-x^2/2 // 2 modes", "-x^2/2 # x ~ N(0, 1)",
        "-x^2/2 # x in (-1, 1)", "-x^2/2 # prior - see Neal (2003)",
        "-x^2/2 # variance 1/2, mean -1", "-x^2 - y^2 # a bowl in the x-y",
        "-x^2 - y^2 # same as -(x^2 + y^2)", "-x^2 - y^2 # near x^2 - y^2",
        "-x^2/2 # prior: -x^2/2", "-x^2/2 # -- x --", "-x^2/2 //", "-x^2/2 # 2",
        "# -x^4 - y^4\n// 2\n-x^2/2", "s = 2; // 3\n-x^2/s",
        "r = x - 1 # distance - x\n-r^2 # or - abs(r)"}) {
    CAPTURE(text);
    CHECK(compile_formula({text}).warnings.empty());
  }
}

}  // namespace
}  // namespace mhmc::test
