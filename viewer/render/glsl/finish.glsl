// What happens to a pixel after lighting: the texture, then the separate highlight, then fog.

#include "uniforms.glsl"

// How much of a surface shows through the fog: 1 is all of it.
float fog_factor(float depth) {
    float thickness = fog.density * depth;
    if (fog_mode == LINEAR)
        return clamp((fog.end - depth) / (fog.end - fog.start), 0.0, 1.0);
    return exp(fog_mode == EXP2 ? -thickness * thickness : -thickness);
}

vec4 finish(vec3 primary, vec3 secondary, vec2 texcoord, float depth) {
    vec3 color = primary;
    if (textured)
        color *= texture2D(image, texcoord).rgb;    // GL_MODULATE
    if (separate_specular)
        color += secondary;
    if (fog_mode != NO_FOG)
        color = mix(fog.color, clamp(color, 0.0, 1.0), fog_factor(depth));
    return vec4(color, 1.0);
}
