/** Remembers the `size` most recently used results of a pure function. */
export function memoize<Key, Value>(compute: (key: Key) => Value, size = 64): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.has(key) ? (known.get(key) as Value) : compute(key);
    known.delete(key);
    known.set(key, value);
    if (known.size > size) known.delete(known.keys().next().value as Key);
    return value;
  };
}

/** Computes a value at its first use. */
export function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
