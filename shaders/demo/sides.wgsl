// A wall from the terrain's border down to its base, as one strip for each chunk's side that lies on the border.

struct Side {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) hole: f32,
  @location(2) color: vec3f,
}

@vertex
fn placeSide(chunk: Chunk, @builtin(vertex_index) index: u32) -> Side {
  // North, west, south, east; each from left to right as seen from outside.
  let side = chunk.coarserSides;
  let outward = vec2i(i32(side == 3) - i32(side == 1), i32(side == 2) - i32(side == 0));
  let rightward = vec2i(outward.y, -outward.x);
  let vertex = (1 + outward - rightward) * (CHUNK_CELLS / 2) + rightward * i32(index / 2);
  let top = sampleAt(min(chunk.firstSample + vertex * chunk.stride, frame.lastSample));
  let isFoot = index % 2 == 1;
  let position = vec3f(top.x, select(top.y, frame.base - frame.anchor.y, isFoot), top.z);
  let light = daylight(vec3f(f32(outward.x), 0.0, f32(outward.y)), 0.5, 1.0) + 0.3;
  return Side(frame.viewProjection * vec4f(position, 1.0), position, top.w, vec3f(0.15, 0.105, 0.07) * light);
}

@fragment
fn shadeSide(@location(0) position: vec3f, @location(1) hole: f32, @location(2) color: vec3f) -> @location(0) vec4f {
  if hasHoles && hole != 0.0 {
    discard;
  }
  let aboveFoot = (position.y + frame.anchor.y - frame.base) / (frame.heightRange.y - frame.base);
  return toDisplay(throughHaze(color * (0.6 + saturate(2.0 * aboveFoot)), 0.5 * hazeAt(position)));
}
