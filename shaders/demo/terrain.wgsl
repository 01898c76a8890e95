// The heightfield, as instances of one square patch of cells that reads its heights from a texture.

struct Surface {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  // Exactly 0 across a triangle with no hole at any corner.
  @location(1) hole: f32,
  @location(2) lightingUv: vec2f,
}

// Beside a coarser chunk, every other vertex merges into the next, so both draw the very same edge and no crack opens.
fn stitchedSample(chunk: Chunk, index: i32) -> vec2i {
  let vertex = vec2i(index % (CHUNK_CELLS + 1), index / (CHUNK_CELLS + 1));
  let coarser = (vec4u(chunk.coarserSides) & vec4u(1, 2, 4, 8)) != vec4u(0);
  let own = chunk.firstSample + vertex * chunk.stride;
  let odd = (vertex & vec2i(1)) * chunk.stride;
  let back = select(vec2i(0), odd, (vertex.yx == vec2i(0)) & coarser.xy & (own < frame.lastSample));
  let ahead = select(vec2i(0), odd, (vertex.yx == vec2i(CHUNK_CELLS)) & coarser.zw);
  return min(own - back + ahead, frame.lastSample);
}

@vertex
fn placeTerrain(chunk: Chunk, @builtin(vertex_index) index: u32) -> Surface {
  let at = stitchedSample(chunk, i32(index));
  let placed = sampleAt(at);
  let uv = (vec2f(at) / vec2f(frame.lastSample) * (frame.lightingSize - 1.0) + 0.5) / frame.lightingSize;
  return Surface(frame.viewProjection * vec4f(placed.xyz, 1.0), placed.xyz, placed.w, uv);
}

// `altitude` runs from 0 to 1 over the terrain; `patches` and `grain` are noise about 0.
fn groundColor(altitude: f32, steepness: f32, hollow: f32, patches: f32, grain: f32) -> vec3f {
  let meadow = mix(vec3f(0.085, 0.135, 0.035), vec3f(0.17, 0.15, 0.065), saturate(altitude * 1.9 + patches - hollow));
  let wooded = smoothstep(0.0, 0.06, min(min(steepness * 5.0, 0.2 + steepness * 2.2) + patches * 1.1 - 0.42, 0.3 - altitude + hollow * 0.5) + grain * 0.3);
  var color = mix(meadow * (1.0 + 0.35 * grain), vec3f(0.022, 0.052, 0.024) * (1.0 + 1.3 * grain), wooded);

  let rock = mix(vec3f(0.10, 0.095, 0.095), vec3f(0.225, 0.19, 0.155), saturate(0.5 + patches + grain));
  color = mix(color, rock, smoothstep(0.0, 0.09, steepness + 0.55 * altitude - 0.45 - 0.3 * hollow + 0.16 * (grain + patches)));

  let snow = altitude - 0.6 + min(0.4 * hollow, 0.08) - 0.9 * max(steepness - 0.35, 0.0) + 0.2 * patches + 0.1 * grain;
  return mix(color, vec3f(0.84, 0.87, 0.92), smoothstep(0.0, 0.035, snow));
}

@fragment
fn shadeTerrain(@location(0) position: vec3f, @location(1) hole: f32, @location(2) lightingUv: vec2f) -> @location(0) vec4f {
  let baked = textureSample(lightingTexture, clampSampler, lightingUv);
  let world = position + frame.anchor;
  var coarse = vec4f(0.0);
  var fine = vec4f(0.0);
  var tilt = (baked.xy * 255.0 - 128.0) / 127.0;
  if detailed {
    // Height shifts the noise too, or it would run down a cliff in streaks.
    let uv = (world.xz + world.y * frame.exaggeration * vec2f(0.35, -0.45)) / frame.extent;
    coarse = textureSample(noiseTexture, repeatSampler, uv * 5.0) - 0.5;
    fine = textureSample(noiseTexture, repeatSampler, uv.yx * 31.0) - 0.5;
    // The baked normal averages a thin ridge's two sides to level, so a sheer face takes its triangle's own.
    let drawn = fromEye(position);
    let across = cross(dpdy(drawn), dpdx(drawn)) / (frame.extent * frame.extent * 1e-8);
    let face = across * inverseSqrt(dot(across, across) + 1e-30);
    tilt = mix(tilt, face.xz * sign(face.y), smoothstep(0.0, 0.12, 0.33 - abs(face.y)));
  }
  // Discarding costs the early depth test, so `hasHoles` is a constant and only terrain with holes pays for it.
  if hasHoles && hole != 0.0 {
    discard;
  }

  let upright = sqrt(saturate(1.0 - dot(tilt, tilt)));
  let steepness = 1.0 - upright;
  let bumps = (coarse.yz + 0.7 * fine.zy) * min(0.12 + 2.8 * steepness, 1.1);
  var normal = vec3f(tilt.x, upright, tilt.y);
  if detailed {
    normal = normalize(normal + vec3f(bumps.x, 0.0, bumps.y));
  }

  let base = max(frame.heightRange.x, frame.waterLevel);
  let altitude = (world.y - base) / (frame.heightRange.y - base);
  var albedo = groundColor(altitude, steepness, 0.6 - baked.a, coarse.r, fine.a);
  var light = daylight(normal, baked.b, baked.a * 1.5);
  var mirrored = vec3f(0.0);
  let toSurface = fromEye(position);
  if world.y < frame.waterLevel {
    let deep = saturate((frame.waterLevel - world.y) / 6000.0);
    albedo = mix(vec3f(0.008, 0.068, 0.09), vec3f(0.004, 0.025, 0.08), deep);
    light = mix(light, daylight(vec3f(0.0, 1.0, 0.0), baked.b, 1.0), 0.6);
    let glancing = saturate(1.0 + toSurface.y * inverseSqrt(dot(toSurface, toSurface)) + 0.16 * coarse.r + 0.06 * fine.g);
    mirrored = skyColor(0.3) * (glancing * glancing * glancing * glancing * 0.6);
  }
  return toDisplay(throughHaze(albedo * light + mirrored, hazeAt(position)));
}
