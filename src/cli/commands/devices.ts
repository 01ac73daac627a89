import { Command } from 'commander';
import { listDevices, noDeviceError } from '../../node/device.js';
import { jsonFlag } from '../options.js';
import { type CommonFlags, formatDevice, formatTable, printJson } from '../terminal.js';

export function devicesCommand(): Command {
  return new Command('devices')
    .description('list the devices that can be used; the first is the default')
    .addOption(jsonFlag())
    .action(async ({ json }: CommonFlags) => {
      const devices = await listDevices();
      if (devices.length === 0) throw noDeviceError();
      if (json) return printJson({ devices });
      console.log(
        formatTable(
          ['kind', 'device'],
          devices.map((device) => [device.kind, formatDevice(device)]),
        ),
      );
    });
}
