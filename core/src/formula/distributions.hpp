// What to write in place of another library's density function.
#pragma once

#include <string_view>

namespace mhmc::formula {

/// Fails with advice if `name`, a view into `text`, is such as dnorm, norm.logpdf or normal_lpdf.
void refuse_distribution(std::string_view text, std::string_view name);

}  // namespace mhmc::formula
