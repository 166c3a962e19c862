// Unpacks the engine. This ships as a small module of its own. An instance works once.
#include <emscripten.h>

#include <cstring>

#include "format.hpp"
#include "interval.hpp"
#include "module_walk.hpp"

namespace mhmc::packing {
namespace {

Buffer code_bytes;
Buffer unpacked;

struct Decoder {
  void begin() {
    std::memcpy(&size, code_bytes.data(), 4);
    for (read = 4; read < 8;) number = number << 8 | code_bytes[read++];
    interval.high = ~0U;
    plant_trees(model, [&](int, int, Known& known) { return get(kFrequency, known); });
  }

  [[gnu::noinline]] std::uint8_t get(Field field, Known& known) {
    return model.code(field, known, [&](std::uint32_t chance, int) {
      const std::uint32_t middle = interval.middle(chance);
      const bool bit = number <= middle;
      interval.narrow(bit, middle,
                      [&](std::uint8_t) { number = number << 8 | code_bytes[read++]; });
      return bit;
    });
  }

  bool has_more() const { return at < size; }
  std::uint8_t code(Field field, Known& known) { return unpacked[at++] = get(field, known); }
  void begin_function() { body = at; }

  void end_function(Known& known) {
    std::size_t length = at - body;
    do {
      std::memmove(&unpacked[body + 1], &unpacked[body], at++ - body);
      unpacked[body] = get(kFunctionSize, known) ^ take_leb_byte(length);
    } while (unpacked[body++] >= 128);
  }

  std::size_t size;
  std::size_t at;
  std::size_t body;
  std::size_t read;
  std::uint32_t number;
  Interval interval;
  ByteModel model;
};

ModuleWalk<Decoder> decoding;

}  // namespace

extern "C" {

EMSCRIPTEN_KEEPALIVE std::uint8_t* input() { return code_bytes.data(); }
EMSCRIPTEN_KEEPALIVE std::uint8_t* output() { return unpacked.data(); }

/// Does a little more. Returns the size of the output once that is whole, and -1 until then.
EMSCRIPTEN_KEEPALIVE int resume() {
  Decoder& decoder = decoding.stream;
  if (decoder.read == 0) decoder.begin();
  if (!decoder.has_more()) return decoder.size;
  decoding.step();
  return -1;
}
}

}  // namespace mhmc::packing
