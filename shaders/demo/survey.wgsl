// The ground as a map would show it: nothing is invented. The constants `showsSlope` and `showsContours` choose the
// look; with neither it is shaded relief, tinted by height.

fn onRamp(value: f32) -> vec3f {
  let along = 4.0 * saturate((value - frame.surveyRange.x) / (frame.surveyRange.y - frame.surveyRange.x));
  let lower = mix(mix(frame.ramp[0], frame.ramp[1], saturate(along)), frame.ramp[2], saturate(along - 1.0));
  return mix(mix(lower, frame.ramp[3], saturate(along - 2.0)), frame.ramp[4], saturate(along - 3.0)).rgb;
}

// How much of the pixel is on a line, for lines at whole `levels`. They fade where they would crowd.
fn contour(levels: f32, pixelsWide: f32) -> f32 {
  let perPixel = length(vec2f(dpdx(levels), dpdy(levels)));
  let gap = abs(levels - round(levels)) / max(perPixel, 1e-9);
  return saturate(0.5 * pixelsWide + 0.5 - gap) * saturate(1.6 - 3.5 * perPixel);
}

@fragment
fn shadeSurvey(@location(0) position: vec3f, @location(1) hole: f32, @location(2) lightingUv: vec2f) -> @location(0) vec4f {
  let baked = textureSample(lightingTexture, clampSampler, lightingUv);
  let tilt = (baked.xy * 255.0 - 128.0) / 127.0;
  let normal = vec3f(tilt.x, sqrt(saturate(1.0 - dot(tilt, tilt))), tilt.y);
  let height = position.y + frame.anchor.y;
  // 1 on level ground, so that there the legend's colours are the ones seen.
  let sunlight = max(dot(normal, frame.sun), 0.0) / frame.sun.y * (0.6 + 0.4 * baked.b);
  let shade = mix(vec3f(0.42, 0.46, 0.58), vec3f(1.0), min(sunlight, 1.0)) * (0.85 + 0.25 * baked.a) + 0.14 * max(sunlight - 1.0, 0.0);

  var color = onRamp(height) * shade;
  if showsSlope {
    color = onRamp(degrees(atan2(length(tilt) / frame.exaggeration, normal.y))) * mix(vec3f(1.0), shade, 0.3);
  }
  if showsContours {
    // A hair high, so that water lying exactly on a contour isn't all line.
    let levels = height / frame.contourInterval - 0.002;
    let ink = max(0.55 * contour(levels, 0.8), 0.9 * contour(levels / 5.0, 1.5));
    color = mix(onRamp(height) * mix(vec3f(1.0), shade, 0.6), vec3f(0.45, 0.27, 0.14), ink);
  }
  if hasHoles && hole != 0.0 {
    discard;
  }
  return vec4f(mix(color, vec3f(0.68, 0.76, 0.86), 0.3 * hazeAt(position)), 1.0);
}
