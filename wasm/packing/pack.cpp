// Packs a WebAssembly module. The build runs this, and does not ship it. An instance works once.
#include <emscripten.h>

#include <cstring>

#include "format.hpp"
#include "interval.hpp"
#include "module_walk.hpp"

namespace mhmc::packing {
namespace {

Buffer source;
std::size_t source_size;

/// Hands the module's bytes to a sink, in the order in which they are packed.
template <class Sink>
struct Reader {
  bool has_more() const { return coded < source_size; }

  std::uint8_t code(Field field, Known& known) {
    ++coded;
    return sink.put(field, source[at++], known);
  }

  void begin_function() {
    for (size_at = at; source[at++] >= 128;) continue;
    body = at;
  }

  void end_function(Known& known) {
    for (std::size_t size = at - body; size_at < body; ++size_at, ++coded) {
      sink.put(kFunctionSize, source[size_at] ^ take_leb_byte(size), known);
    }
  }

  std::size_t at;
  std::size_t coded;
  std::size_t size_at;
  std::size_t body;
  Sink sink;
};

struct Census {
  std::uint8_t put(Field field, std::uint8_t value, Known& /*known*/) {
    ++counts[field][value];
    return value;
  }

  std::array<Frequencies, kFields> counts;
};

struct Encoder {
  std::uint8_t put(Field field, std::uint8_t value, Known& known) {
    return model.code(field, known, [&](std::uint32_t chance, int split) {
      const bool bit = value >= split;
      interval.narrow(bit, interval.middle(chance), [&](std::uint8_t byte) { *end++ = byte; });
      return bit;
    });
  }

  Interval interval;
  std::uint8_t* end;
  ByteModel model;
};

Buffer packed;
ModuleWalk<Reader<Census>> counting;
ModuleWalk<Reader<Encoder>> encoding;

}  // namespace

extern "C" {

EMSCRIPTEN_KEEPALIVE std::uint8_t* input() { return source.data(); }
EMSCRIPTEN_KEEPALIVE std::uint8_t* output() { return packed.data(); }
EMSCRIPTEN_KEEPALIVE std::size_t limit() { return kMaxModuleBytes; }

/// Returns the size of the output.
EMSCRIPTEN_KEEPALIVE std::size_t pack(std::size_t size) {
  source_size = size;
  while (counting.stream.has_more()) counting.step();

  Encoder& encoder = encoding.stream.sink;
  std::memcpy(packed.data(), &size, 4);
  encoder.end = &packed[4];
  encoder.interval.high = ~0U;
  plant_trees(encoder.model, [&](int field, int value, Known& known) {
    std::uint8_t level = 0;
    for (auto count = counting.stream.sink.counts[field][value]; count > 0; count /= 4) ++level;
    return encoder.put(kFrequency, level, known);
  });
  while (encoding.stream.has_more()) encoding.step();
  for (int shift = 24; shift >= 0; shift -= 8) *encoder.end++ = encoder.interval.low >> shift;
  return encoder.end - packed.data();
}
}

}  // namespace mhmc::packing
