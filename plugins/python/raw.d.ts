// The bundler gives the text of a file that is imported with `?raw`.
declare module '*.py?raw' {
  const text: string;
  export default text;
}
