"""Lab 10, solved. Each function answers the exercise of the same name."""

from viewer import view

SHADE = """
#include "uniforms.glsl"

vec3 shade(vec3 p, vec3 n) {
    Light light = lights[0];
    vec3 l = normalize(light.position.xyz - p);
    vec3 h = normalize(l + vec3(0.0, 0.0, 1.0));
    float d = length(light.position.xyz - p);
    float attenuation = 1.0 / dot(light.attenuation, vec3(1.0, d, d * d));
    float cos_angle = dot(-l, light.spot_direction);
    float spot = cos_angle >= light.spot_cos_cutoff ? pow(cos_angle, light.spot_exponent) : 0.0;

    vec3 lit = front.ambient * light.ambient + max(dot(n, l), 0.0) * front.diffuse * light.diffuse;
    if (dot(n, l) > 0.0)
        lit += pow(max(dot(n, h), 0.0), front.shininess) * front.specular * light.specular;
    return front.emission + front.ambient * scene_ambient + attenuation * spot * lit;
}
"""


def emission_and_ambient():
    return """
    #include "uniforms.glsl"

    void main() {
        gl_Position = ftransform();
        vec3 color = front.emission + front.ambient * (scene_ambient + lights[0].ambient);
        gl_FrontColor = vec4(color, 1.0);
    }
    """


def diffuse():
    return """
    #include "uniforms.glsl"

    void main() {
        gl_Position = ftransform();
        vec3 p = (modelview * gl_Vertex).xyz;
        vec3 n = normalize(normal_matrix * gl_Normal);
        vec3 l = normalize(lights[0].position.xyz - p);
        vec3 color = front.emission + front.ambient * (scene_ambient + lights[0].ambient);
        color += max(dot(n, l), 0.0) * front.diffuse * lights[0].diffuse;
        gl_FrontColor = vec4(color, 1.0);
    }
    """


def specular():
    return """
    #include "uniforms.glsl"

    void main() {
        gl_Position = ftransform();
        vec3 p = (modelview * gl_Vertex).xyz;
        vec3 n = normalize(normal_matrix * gl_Normal);
        vec3 l = normalize(lights[0].position.xyz - p);
        vec3 color = front.emission + front.ambient * (scene_ambient + lights[0].ambient);
        color += max(dot(n, l), 0.0) * front.diffuse * lights[0].diffuse;
        vec3 h = normalize(l + vec3(0.0, 0.0, 1.0));
        if (dot(n, l) > 0.0)
            color += pow(max(dot(n, h), 0.0), front.shininess) * front.specular
                 * lights[0].specular;
        gl_FrontColor = vec4(color, 1.0);
    }
    """


def attenuation_and_spot():
    main = """
    void main() {
        gl_Position = ftransform();
        vec3 n = normalize(normal_matrix * gl_Normal);
        gl_FrontColor = vec4(shade((modelview * gl_Vertex).xyz, n), 1.0);
    }
    """
    return SHADE + main


def per_pixel():
    vertex = """
    #include "uniforms.glsl"
    varying vec3 p, normal;

    void main() {
        gl_Position = ftransform();
        p = (modelview * gl_Vertex).xyz;
        normal = normal_matrix * gl_Normal;
    }
    """
    fragment = """
    varying vec3 p, normal;

    void main() {
        gl_FragColor = vec4(shade(p, normalize(normal)), 1.0);
    }
    """
    return vertex, SHADE + fragment


if __name__ == "__main__":
    view(__file__)
