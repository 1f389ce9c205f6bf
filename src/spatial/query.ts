/** Everything within `padX` and `padY` of the segment a-b. With a at b it is a box. */
export class Query {
  ax = 0.5;
  ay = 0.5;
  bx = 0.5;
  by = 0.5;
  padX = 0.5;
  padY = 0.5;
}
