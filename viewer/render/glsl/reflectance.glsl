// How a surface shares out the light that falls on it. lighting/reflectance.py is the same in
// numpy. OpenGL leaves the 1/pi out of Lambert's law, so a BRDF f enters as pi * f * (n.l).

#include "uniforms.glsl"

const float PI = 3.14159265;
const float GRAZING = 0.001;    // the smallest cosine that is divided by
const float SMOOTHEST = 0.01;   // a roughness of 0 is a mirror, whose highlight has no size

// Like normalize(), but the zero vector stays zero.
vec3 unit(vec3 a) {
    return a * inversesqrt(max(dot(a, a), 1e-37));
}

// max(base, 0) to a power. OpenGL's lighting takes 0^0 as 1; GLSL's pow() leaves it undefined.
float power(float base, float exponent) {
    return exponent == 0.0 ? 1.0 : base <= 0.0 ? 0.0 : pow(base, exponent);
}

float cosine(vec3 a, vec3 b) {
    return clamp(dot(a, b), GRAZING, 1.0);
}

// D: how many facets face along h. The Gaussian is scaled to Beckmann's peak.
float slopes(float n_dot_h, float m, bool is_gaussian) {
    float cos_squared = n_dot_h * n_dot_h;
    float tan_squared = 1.0 / cos_squared - 1.0;
    float angle = atan(sqrt(tan_squared));
    if (is_gaussian)
        return exp(-angle * angle / (m * m)) / (PI * m * m);
    return exp(-tan_squared / (m * m)) / (PI * m * m * cos_squared * cos_squared);
}

// F: the share that a facet mirrors, where c is the cosine of the angle of incidence.
vec3 fresnel(vec3 head_on, float c) {
    vec3 root = sqrt(min(head_on, 0.98));
    vec3 index = (1.0 + root) / (1.0 - root);   // the refractive index that gives that share
    vec3 g = sqrt(index * index - 1.0 + c * c);
    vec3 a = (g - c) / (g + c);
    vec3 b = (c * (g + c) - 1.0) / (c * (g - c) + 1.0);
    return a * a * (1.0 + b * b) / 2.0;
}

// The BRDF of a surface of tiny mirrors.
vec3 cook_torrance(vec3 n, vec3 l, vec3 v, Material material) {
    vec3 h = unit(l + v);
    float n_dot_l = cosine(n, l), n_dot_v = cosine(n, v);
    float n_dot_h = cosine(n, h), v_dot_h = cosine(v, h);
    float d = slopes(n_dot_h, max(material.roughness, SMOOTHEST), material.is_gaussian);
    float g = min(1.0, 2.0 * n_dot_h * min(n_dot_v, n_dot_l) / v_dot_h);    // masking, shadowing
    vec3 f = fresnel(material.fresnel, v_dot_h);
    return f * d * g / (4.0 * n_dot_l * n_dot_v);
}

// Rough matte facets against Lambert's law: they throw more light back towards its source.
float oren_nayar(vec3 n, vec3 l, vec3 v, float sigma) {
    float a = 1.0 - 0.5 * sigma * sigma / (sigma * sigma + 0.33);
    float b = 0.45 * sigma * sigma / (sigma * sigma + 0.09);
    float n_dot_l = cosine(n, l), n_dot_v = cosine(n, v);
    float backwards = max(dot(l, v) - n_dot_l * n_dot_v, 0.0) / max(n_dot_l, n_dot_v);
    return a + b * backwards;
}

// The BRDF of brushed metal, which is rougher across its grooves than along them.
float ward(vec3 n, vec3 l, vec3 v, Material material) {
    vec3 along = cross(grain_axis, n);
    along = unit(length(along) > GRAZING ? along : cross(n, vec3(0.6, 0.0, 0.8)));
    vec3 across = cross(n, along);
    float ax = max(material.roughness, SMOOTHEST), ay = max(material.roughness_across, SMOOTHEST);
    vec3 h = unit(l + v);
    vec2 slope = vec2(dot(h, along) / ax, dot(h, across) / ay) / cosine(n, h);
    return exp(-dot(slope, slope)) / (4.0 * PI * ax * ay * sqrt(cosine(n, l) * cosine(n, v)));
}

// What multiplies the diffuse term.
float matte(vec3 n, vec3 l, vec3 v, Material material) {
    return reflectance == OREN_NAYAR ? oren_nayar(unit(n), l, v, material.roughness) : 1.0;
}

// What multiplies ks in the specular term.
vec3 highlight(vec3 n, vec3 l, vec3 v, Material material) {
    if (reflectance == BLINN) {
        vec3 h = unit(l + v);
        return vec3(power(dot(n, h), material.shininess));
    }
    if (reflectance == PHONG) {
        vec3 r = 2.0 * dot(n, l) * n - l;
        return vec3(power(dot(r, v), material.shininess));
    }
    n = unit(n);
    if (reflectance == COOK_TORRANCE)
        return PI * cook_torrance(n, l, v, material) * max(dot(n, l), 0.0);
    if (reflectance == WARD)
        return vec3(PI * ward(n, l, v, material) * max(dot(n, l), 0.0));
    return vec3(0.0);
}
