#include "diagnostics/lag_products.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <complex>
#include <numbers>

#include "mhmc/lane_math.hpp"

namespace Eigen::internal {

// The transform finds this product if it is declared first. The standard one rescues infinities,
// which cannot arise here, and so is too large to be inlined.
MHMC_INLINE static std::complex<double> operator*(const std::complex<double>& a,
                                                  const std::complex<double>& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace Eigen::internal

#include <unsupported/Eigen/FFT>

namespace mhmc::diagnostics {
namespace {

using Complex = std::complex<double>;
using Signal = std::vector<Complex>;

/// The most lags found in one pass, which then takes 170 MB.
constexpr std::size_t kWidestWindow = std::size_t{1} << 20U;

/// Eigen's transform without its front end, whose cache of plans costs bytes and whose twiddles
/// come from the platform's sine, so that their bits differ from one machine to the next.
class Fourier {
 public:
  /// `size` is a power of 2, and at least 8.
  explicit Fourier(std::size_t size) {
    plan_.m_inverse = false;
    plan_.m_twiddles = Signal(size);
    const double step = -2 * std::numbers::pi / static_cast<double>(size);
    const std::size_t quarter = size / 4;
    for (std::size_t k = 0; k < quarter; ++k) {
      const SinCos turn = sin_cos(step * static_cast<double>(k));
      Complex twiddle(turn.cos[0], turn.sin[0]);
      for (std::size_t at = k; at < size; at += quarter) {
        plan_.m_twiddles[at] = twiddle;
        twiddle = {twiddle.imag(), -twiddle.real()};
      }
    }
    plan_.factorize(static_cast<int>(size));
  }

  void transform(const Signal& from, Signal& to) { plan_.work(0, to.data(), from.data(), 1, 1); }

 private:
  Eigen::internal::kiss_cpx_fft<double> plan_;
};

/// Up to `count` values from `start` on, then zeros. Two segments share one signal, since the real
/// part of the lag products of a + ib is the sum of those of a and of b.
void load_pair(const Segments& segments, std::size_t index, std::size_t start, std::size_t count,
               Signal& signal) {
  const double* real = segments[index].data() + start;
  const double* imaginary =
      index + 1 < segments.count() ? segments[index + 1].data() + start : nullptr;
  count = std::min(count, segments.length() - start);
  for (std::size_t n = 0; n < signal.size(); ++n) {
    signal[n] = n < count ? Complex(real[n], imaginary != nullptr ? imaginary[n] : 0) : Complex();
  }
}

MHMC_INLINE Lanes load(const double* values) {
  return {detail::Pack{values[0], values[1]}, detail::Pack{values[2], values[3]}};
}

}  // namespace

double dot(const double* a, const double* b, std::size_t count) {
  Lanes sums = 0;
  std::size_t n = 0;
  for (; n + kLaneCount <= count; n += kLaneCount) {
    sums += load(a + n) * load(b + n);
  }
  double sum = (sums.low[0] + sums.low[1]) + (sums.high[0] + sums.high[1]);
  for (; n < count; ++n) sum += a[n] * b[n];
  return sum;
}

double centre(std::span<double> values) {
  // Summing gaps from the first value keeps the digits of values that are far from 0.
  const double origin = values[0];
  double sum = 0;
  for (const double value : values) sum += value - origin;
  const double shift = sum / static_cast<double>(values.size());
  for (double& value : values) value = (value - origin) - shift;
  return origin + shift;
}

void extend_lag_products(const Segments& segments, std::size_t wanted, std::vector<double>& sums) {
  const std::size_t length = segments.length();
  const std::size_t known = sums.size();
  const std::size_t first_lag = known < kWidestWindow ? 0 : known;
  std::size_t window = 4;
  while (window < std::min({wanted, length, kWidestWindow})) window *= 2;

  // Each block of `window` values meets the 2 `window` values that begin `first_lag` later.
  const std::size_t size = 2 * window;
  const bool one_block = length <= window;
  Fourier fourier(size);
  Signal signal(size);
  Signal block(size);
  Signal later(one_block ? 0 : size);
  Signal spectrum(size);
  for (std::size_t index = 0; index < segments.count(); index += 2) {
    for (std::size_t start = 0; start + first_lag < length; start += window) {
      load_pair(segments, index, start, window, signal);
      fourier.transform(signal, block);
      if (!one_block) {
        load_pair(segments, index, start + first_lag, size, signal);
        fourier.transform(signal, later);
      }
      const Signal& partner = one_block ? block : later;
      for (std::size_t k = 0; k < size; ++k) {
        spectrum[k] += Eigen::internal::operator*(block[k], std::conj(partner[k]));
      }
    }
  }

  // That is the conjugate of the cross spectrum, so a forward transform inverts it.
  fourier.transform(spectrum, signal);
  for (std::size_t lag = known; lag < first_lag + window; ++lag) {
    sums.push_back(signal[lag - first_lag].real() / static_cast<double>(size));
  }
}

}  // namespace mhmc::diagnostics
