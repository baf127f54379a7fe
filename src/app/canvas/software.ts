let answer: boolean | undefined;

/** Whether the browser has no GPU and emulates one, at tens of times the cost per pixel. */
export function drawsInSoftware(): boolean {
  if (answer !== undefined) return answer;
  const gl = document.createElement('canvas').getContext('webgl2');
  const names = gl?.getExtension('WEBGL_debug_renderer_info');
  const renderer: unknown = gl?.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return (answer = /swiftshader|llvmpipe|software|basic render/i.test(String(renderer)));
}
