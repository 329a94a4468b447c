// Anti-aliased segments whose width is in pixels. One that tapers to nothing is an arrowhead.

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec4<f32>,
    // The distance from the stroke's centre line, and half its width, in pixels.
    @location(1) across: vec2<f32>,
}

@vertex
fn vertex(
    @builtin(vertex_index) number: u32,
    @location(0) start: vec4<f32>,
    @location(1) end: vec4<f32>,
    @location(2) colour: vec4<f32>,
    @location(3) on_top: f32,
) -> Point {
    // Two triangles make the quadrilateral; these bits say which corner each vertex is.
    let is_end = ((0x32u >> (number % 6u)) & 1u) == 1u;
    let side = f32((0x2cu >> (number % 6u)) & 1u) * 2.0 - 1.0;

    let a = pane.clip_from_world * vec4(start.xyz, 1.0);
    let b = pane.clip_from_world * vec4(end.xyz, 1.0);
    let along = normalize((b.xy - a.xy) * pane.viewport.zw + vec2(1e-9, 0.0));
    let half = 0.5 * pane.pixel * select(start.w, end.w, is_end);
    // An even stroke runs on a little, to close the joint with the next.
    let overrun = select(-0.5, 0.5, is_end) * half * f32(start.w == end.w);
    let offset = vec2(-along.y, along.x) * side * (half + 1.0) + along * overrun;

    var point: Point;
    point.clip = select(a, b, is_end) + vec4(2.0 * offset / pane.viewport.zw, -2e-4, 0.0);
    point.clip.z *= 1.0 - on_top;
    point.colour = colour;
    point.across = vec2(side * (half + 1.0), half);
    return point;
}

@fragment
fn fragment(point: Point) -> @location(0) vec4<f32> {
    return vec4(point.colour.rgb, point.colour.a * clamp(point.across.y + 0.5 - abs(point.across.x), 0.0, 1.0));
}
