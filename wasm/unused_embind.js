// embind converts wide strings whether or not a binding has one. None has, and this saves the bytes.
mergeInto(LibraryManager.library, {
  _embind_register_std_wstring__deps: [],
  // biome-ignore lint/complexity/useArrowFunction: Emscripten 3.1 cannot link an arrow function.
  _embind_register_std_wstring: function () {},
});
