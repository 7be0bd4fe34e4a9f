/** Calls `make` when first asked, and then lets go of it and all that it holds. */
export function once<Value>(make: () => Value): () => Value {
  let state: { make: () => Value } | { value: Value } = { make };
  return () => {
    if ("make" in state) state = { value: state.make() };
    return state.value;
  };
}
