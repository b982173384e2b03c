/** The addresses of the core's two files, from `www/build/core-packs.ts`. */
declare module "virtual:core-packs" {
  export const first: string;
  export const rest: string;
}
