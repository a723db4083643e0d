"""The ways in which a shader commonly differs from the fixed pipeline, and finding them."""

from viewer.analysis.compare.slips.tables import finish, lights, materials, spaces, terms, vectors

# Of slips that give the same picture, the one that comes first here is named.
SLIPS = (
    vectors.PER_PIXEL,
    *vectors.PER_PIXEL_STYLES,
    vectors.PHONG_SPECULAR,
    *lights.COUNTED[:1],
    *terms.SIDES,
    *lights.SPOT,
    *terms.ZERO_TO_ZERO,
    *terms.MISSING_TERMS,
    *lights.ATTENUATION,
    *materials.COLOR_MATERIAL,
    *vectors.LIGHT_VECTOR,
    *vectors.VIEW_VECTOR,
    *vectors.NORMAL,
    *spaces.SPACES,
    *lights.RARER_SPOT,
    *materials.MATERIAL,
    *terms.TERMS,
    *lights.COUNTED[1:],
    *finish.FINISH,
    *vectors.SHADING,
)
