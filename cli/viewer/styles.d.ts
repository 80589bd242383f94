// esbuild gathers the style sheets that the code imports into main.css.
declare module "*.css";
