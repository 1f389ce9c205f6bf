// The map projections that can be put into another notation. Names and numbers are the EPSG dataset's.

/** Dialects differ in case, spaces and punctuation. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** What a parameter means, whatever a projection or a dialect calls it. */
export type Role =
  'latitude' | 'longitude' | 'scale' | 'easting' | 'northing' | 'parallel1' | 'parallel2' | 'azimuth' | 'skew';

export interface Parameter {
  code: number;
  name: string;
  role: Role;
  /** In the first version of well-known text, as GDAL writes it. */
  wkt: string;
}

const PARAMETERS: Parameter[] = (
  [
    [8801, 'Latitude of natural origin', 'latitude', 'latitude_of_origin'],
    [8802, 'Longitude of natural origin', 'longitude', 'central_meridian'],
    [8805, 'Scale factor at natural origin', 'scale', 'scale_factor'],
    [8806, 'False easting', 'easting', 'false_easting'],
    [8807, 'False northing', 'northing', 'false_northing'],
    [8811, 'Latitude of projection centre', 'latitude', 'latitude_of_center'],
    [8812, 'Longitude of projection centre', 'longitude', 'longitude_of_center'],
    [8813, 'Azimuth of initial line', 'azimuth', 'azimuth'],
    [8814, 'Angle from Rectified to Skew Grid', 'skew', 'rectified_grid_angle'],
    [8815, 'Scale factor on initial line', 'scale', 'scale_factor'],
    [8816, 'Easting at projection centre', 'easting', 'false_easting'],
    [8817, 'Northing at projection centre', 'northing', 'false_northing'],
    [8818, 'Latitude of pseudo standard parallel', 'parallel1', 'pseudo_standard_parallel_1'],
    [8819, 'Scale factor on pseudo standard parallel', 'scale', 'scale_factor'],
    [8821, 'Latitude of false origin', 'latitude', 'latitude_of_origin'],
    [8822, 'Longitude of false origin', 'longitude', 'central_meridian'],
    [8823, 'Latitude of 1st standard parallel', 'parallel1', 'standard_parallel_1'],
    [8824, 'Latitude of 2nd standard parallel', 'parallel2', 'standard_parallel_2'],
    [8826, 'Easting at false origin', 'easting', 'false_easting'],
    [8827, 'Northing at false origin', 'northing', 'false_northing'],
    [8832, 'Latitude of standard parallel', 'parallel1', 'latitude_of_origin'],
    [8833, 'Longitude of origin', 'longitude', 'central_meridian'],
    [1036, 'Co-latitude of cone axis', 'azimuth', 'azimuth'],
  ] as const
).map(([code, name, role, wkt]) => ({ code, name, role, wkt }));

const OTHER_NAMES: Record<string, Role> = {
  longitudeoforigin: 'longitude',
  azimuthatprojectioncentre: 'azimuth',
  scalefactoratprojectioncentre: 'scale',
};

export function roleOf(name: string): Role | undefined {
  const plain = plainName(name);
  const known = PARAMETERS.find((each) => plain === plainName(each.name) || plain === plainName(each.wkt));
  return known?.role ?? (Object.hasOwn(OTHER_NAMES, plain) ? OTHER_NAMES[plain] : undefined);
}

export interface Method {
  code: number;
  name: string;
  /** In the first version of well-known text: GDAL's name, and then Esri's. */
  wkt: string[];
  parameters: Parameter[];
}

const ORIGIN = [8801, 8802, 8806, 8807];
const SCALED = [8801, 8802, 8805, 8806, 8807];
const CONIC = [8821, 8822, 8823, 8824, 8826, 8827];
const CYLINDER = [8823, 8802, 8806, 8807];
const KROVAK = [8811, 8833, 1036, 8818, 8819, 8806, 8807];
const OBLIQUE = [8811, 8812, 8813, 8814, 8815];

const METHODS: Method[] = (
  [
    [9807, 'Transverse Mercator', 'Transverse_Mercator Gauss_Kruger', SCALED],
    [9808, 'Transverse Mercator (South Orientated)', 'Transverse_Mercator_South_Orientated', SCALED],
    [9801, 'Lambert Conic Conformal (1SP)', 'Lambert_Conformal_Conic_1SP', SCALED],
    [9802, 'Lambert Conic Conformal (2SP)', 'Lambert_Conformal_Conic_2SP Lambert_Conformal_Conic', CONIC],
    [9822, 'Albers Equal Area', 'Albers_Conic_Equal_Area Albers', CONIC],
    [1119, 'Equidistant Conic', 'Equidistant_Conic', CONIC],
    [9820, 'Lambert Azimuthal Equal Area', 'Lambert_Azimuthal_Equal_Area', ORIGIN],
    [9832, 'Modified Azimuthal Equidistant', 'Azimuthal_Equidistant', ORIGIN],
    [9806, 'Cassini-Soldner', 'Cassini_Soldner Cassini', ORIGIN],
    [9818, 'American Polyconic', 'Polyconic', ORIGIN],
    [9811, 'New Zealand Map Grid', 'New_Zealand_Map_Grid', ORIGIN],
    [9809, 'Oblique Stereographic', 'Oblique_Stereographic Double_Stereographic', SCALED],
    [9810, 'Polar Stereographic (variant A)', 'Polar_Stereographic Polar_Stereographic_Variant_A', SCALED],
    [
      9829,
      'Polar Stereographic (variant B)',
      'Polar_Stereographic Polar_Stereographic_Variant_B Stereographic_North_Pole Stereographic_South_Pole',
      [8832, 8833, 8806, 8807],
    ],
    [9804, 'Mercator (variant A)', 'Mercator_1SP', SCALED],
    [9805, 'Mercator (variant B)', 'Mercator_2SP Mercator', CYLINDER],
    [
      1024,
      'Popular Visualisation Pseudo Mercator',
      'Popular_Visualisation_Pseudo_Mercator Mercator_Auxiliary_Sphere',
      ORIGIN,
    ],
    [9835, 'Lambert Cylindrical Equal Area', 'Cylindrical_Equal_Area', CYLINDER],
    [1078, 'Equal Earth', 'Equal_Earth', [8802, 8806, 8807]],
    [9819, 'Krovak', 'Krovak', KROVAK],
    [1041, 'Krovak (North Orientated)', 'Krovak', KROVAK],
    [
      9812,
      'Hotine Oblique Mercator (variant A)',
      'Hotine_Oblique_Mercator Hotine_Oblique_Mercator_Azimuth_Natural_Origin Rectified_Skew_Orthomorphic_Natural_Origin',
      [...OBLIQUE, 8806, 8807],
    ],
    [
      9815,
      'Hotine Oblique Mercator (variant B)',
      'Hotine_Oblique_Mercator_Azimuth_Center Rectified_Skew_Orthomorphic_Center',
      [...OBLIQUE, 8816, 8817],
    ],
  ] as const
).map(([code, name, wkt, codes]) => ({
  code,
  name,
  wkt: wkt.split(' '),
  parameters: codes.map((each) => PARAMETERS.find(({ code }) => code === each) as Parameter),
}));

export function methodNumbered(code: number): Method {
  return METHODS.find((method) => method.code === code) as Method;
}

export function methodNamed(name: string): Method | undefined {
  const plain = plainName(name);
  return METHODS.find((method) => [method.name, ...method.wkt].some((each) => plainName(each) === plain));
}

export function neutralValue(role: Role): number {
  return role === 'scale' ? 1 : 0;
}

export function kindOf(role: Role): 'angle' | 'length' | 'scale' {
  return role === 'scale' ? 'scale' : role === 'easting' || role === 'northing' ? 'length' : 'angle';
}
