import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { succeeds } from './install.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function onPath() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return COMMANDS.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function fromDebian() {
  const canInstall = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  if (!canInstall) return undefined;
  succeeds('apt-get', ['update', '-qq']);
  succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium']);
  return onPath();
}

function fromPlaywright() {
  const path = createRequire(import.meta.url)('@playwright/test').chromium.executablePath();
  return existsSync(path) || succeeds('npx', ['playwright', 'install', 'chromium']) ? path : undefined;
}

/** The path of a Chromium for tests and benchmarks, which is installed if there is none. */
export function findBrowser() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting))
    throw new Error(`CHROMIUM_PATH names ${setting}, which does not exist.`);
  const path = setting || (onPath() ?? fromDebian() ?? fromPlaywright());
  if (!path) throw new Error('No Chromium was found or could be installed; set CHROMIUM_PATH to one.');
  return path;
}

/** Keeps the browser from calling home. */
export const QUIET_FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** WebGPU in software, for compute and for canvases, so that tests need no GPU. */
export const SWIFTSHADER_FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  '--use-vulkan=swiftshader',
  // SwiftShader compiles one store per word to zero workgroup memory; this has the browser write a loop instead.
  '--disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension',
];
