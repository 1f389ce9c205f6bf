/** The page's code and styles as text, with their hashes. The build makes it from src/view/page. */
declare module '#viewer' {
  export const script: string;
  export const scriptHash: string;
  export const style: string;
  export const styleHash: string;
}
