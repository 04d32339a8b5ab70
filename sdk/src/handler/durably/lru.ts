/**
 * Makes `key` the most recent entry of `map`. If the map then holds more than `maxSize` entries, `evict` must delete
 * the least recent one. Written here so that tenants who install the SDK get no further dependency.
 */
export function setMostRecent<Key extends string | object, Value>(
  map: Map<Key, Value>,
  key: Key,
  value: Value,
  maxSize: number,
  evict: (oldest: Key) => void,
): void {
  map.delete(key);
  map.set(key, value);
  const [oldest] = map.keys();
  if (oldest && map.size > maxSize) evict(oldest);
}
