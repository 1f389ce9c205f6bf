// The sizes and angles that the rules go by. Lengths are metres at the default `maxWidth`, and grow with it.

const degrees = (angle: number): number => (angle * Math.PI) / 180;

/** A face that is no wider than this is part of a street. A wider one is a block. */
export const MAX_WIDTH = 30;

export const FACES = {
  /** The strip between a motorway's carriageways may be this wide, if it is so many times as long. */
  widestMedian: 75,
  medianAspect: 6,
  /** The least rank of a road with such a median. */
  wideRank: 2,
  /** A face may be a small block if it is this wide, at most so many times as long, and this nearly square-cornered. */
  narrowestBlock: 12,
  blockAspect: 5,
  squareness: degrees(30),
  /** Faces up to this width are watched, as a change beside them may leave them narrow. */
  watched: 40,
  /** A dead end that is shorter than this is taken to bound no face. */
  longestStub: 300,
  /** How closely the outlines of faces follow the streets. */
  precision: 0.5,
  /** Streets that are this near each other all the way may have no face between their outlines. */
  flat: 1,
  /** The nodes round a face become one only if it is no longer than this. */
  longestJunction: 55,
  /** And only if the junction gets no more roads than this, or two pairs of roads cross there. */
  mostArms: 6,
  /** A junction of more roads than this stays where it is. */
  hubArms: 4,
};

export const TERRACES = {
  /** Blocks up to this width count as a narrow one's company, if neither is so many times as wide as the other. */
  widest: 45,
  widthRatio: 1.6,
  /** So many in a row are blocks. Without classes it takes more, as a boulevard with two service roads has three. */
  fewest: 3,
  fewestUnclassed: 4,
};

export const STROKES = {
  /** A street goes on into another that turns off by less than this. */
  sharpestTurn: degrees(50),
  /** One that turns by less than this runs straight on. */
  straight: degrees(9),
  /** What a change of class counts as, for each step in rank, and from a road to a link. */
  classStep: degrees(4),
  toLink: degrees(35),
  /** A street's heading at a junction is taken over a short and a long stretch. */
  near: 12,
  far: 45,
};

export const ROUNDABOUTS = {
  /** Area over that of a circle with the same outline. A square has 0.79. */
  roundness: 0.87,
  /** Any ring up to this diameter is one. */
  small: 45,
  /** A larger one must be smooth. Above `medium` it must be one-way or, if the data does not tell, have flared arms. */
  medium: 62,
  large: 130,
  sharpestCorner: degrees(48),
  /** How far a ring's lines may stray from its circle, in radii. */
  wobble: 0.14,
};

export const LANES = {
  /** A lane goes only if the way round is at most this many times as long, or longer by no more than `slack`. */
  detour: 1.75,
  slack: 25,
  /** The same for a service road or a link beside a better road. */
  lesserDetour: 3,
  longestLayBy: 150,
  /** The longest side of an island that may go for no better reason than that it is the weakest. */
  longestSpare: 250,
  /** A ramp leaves a road at less than this angle. */
  fork: degrees(35),
  longestRamp: 1500,
  /** How much of a ramp may be classed as an ordinary road. */
  longestApproach: 100,
  /** Away from interchanges, a link that cuts off more than this is a road of its own. */
  widestCorner: 50,
  /** A way round that turns more often than this leads through the town, and the ramp is a road of its own. */
  mostCorners: 1,
  /** Of two streets between the same nodes, one is a way round if it is so many times as long, or else a loop. */
  lensRatio: 1.3,
  loopRatio: 4,
  /** The legs of a flared entry are this alike in length, no longer than this, and this alike in angle. */
  flareRatio: 1.6,
  longestFlare: 120,
  flareSkew: degrees(28),
};

export const CARRIAGEWAYS = {
  /** The distance between the places at which a line looks to its sides. */
  step: 15,
  parallel: degrees(32),
  /** How far a line may be from the next one, and from the line that takes it in. */
  gap: 45,
  reach: 75,
  /** The same for an ordinary street, and for a ramp that takes in another. */
  minorGap: 35,
  /** Where the data has one-ways, two-way streets must be this near to be one street. */
  twoWayGap: 18,
  /** A stretch that leaves some of its street over must be this long. */
  shortestRun: 40,
  /** Lines that nothing joins must run together for this long. */
  shortestUntied: 150,
  /** A shorter line beside a road that runs straight through does not pull that road aside. */
  shortestPeer: 250,
  /** Nor does a line that draws away from it by more than this. */
  rampGap: 22,
  /** How far apart the two carriageways of a bridge may begin. */
  portalStagger: 25,
};

export const DRAWING = {
  /** Junctions that a change leaves this near to each other become one. */
  junction: 10,
  /** The distance between the points of a new line, and how far it may stray from them once it is thinned. */
  step: 4,
  precision: 0.4,
  /** The sharpest bend with which a street is led to a node that has moved. */
  bend: degrees(18),
  /** A turning loop that would leave a shorter dead end than this leaves none. */
  shortestSpur: 15,
};
