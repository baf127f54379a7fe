/** Shows the browser's file chooser. The list is empty if the user cancels. */
export function chooseFiles(
  options: Partial<Pick<HTMLInputElement, 'multiple' | 'webkitdirectory'>> = {},
): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...options });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** Long enough for any browser to have begun the download. */
const URL_LIFE_MS = 60_000;

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MS);
}

export function saveCsv(name: string, bytes: Uint8Array): void {
  download(new File([bytes as BlobPart], name, { type: 'text/csv' }));
}
