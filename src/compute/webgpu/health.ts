import { DeviceLostError } from '../backend';

const ERROR_FILTERS: readonly GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];

/**
 * WebGPU reports errors late, and meanwhile drops the failed work and goes on, so a read would give stale numbers.
 * Error scopes are therefore open at all times, and the first error ends the device's use.
 */
export class DeviceHealth {
  private firstFailure: DeviceLostError | undefined;
  private checked: Promise<unknown> = Promise.resolve();

  constructor(private readonly device: GPUDevice) {
    this.openScopes();
    void device.lost.then(({ message }) => this.fail(message));
  }

  get failure(): DeviceLostError | undefined {
    return this.firstFailure;
  }

  /** Once this resolves, `failure` covers every call made to the device before it. It never rejects. */
  check(): Promise<unknown> {
    const scopes = ERROR_FILTERS.map(() =>
      this.device.popErrorScope().then(
        (error) => error && this.fail(error.message),
        (error: Error) => this.fail(error.message),
      ),
    );
    this.openScopes();
    return (this.checked = Promise.all([this.checked, ...scopes]).then(() => undefined));
  }

  fail(cause: string): void {
    // The message ends up in a notice to the user; the lines after the first are the browser's call trace.
    this.firstFailure ??= new DeviceLostError(cause.split('\n')[0] || 'The device was lost.');
    this.device.destroy();
  }

  private openScopes(): void {
    for (const filter of ERROR_FILTERS) this.device.pushErrorScope(filter);
  }
}
