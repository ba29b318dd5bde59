// Every value is a float32. A loop runs on to the end of its last vector, so each array has room to spare after it.
export const FLOAT: usize = 4;
export const VECTOR: usize = 16;

/** sum + a b */
export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function sumOfLanes(a: v128): f32 {
  const pairs = f32x4.add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function roundUp(bytes: usize, multiple: usize): usize {
  return (bytes + multiple - 1) & ~(multiple - 1);
}
