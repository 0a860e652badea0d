// Where Renode's monitor hands over: `machine RunInLockstep "setup"`.
using System;
using Antmicro.Renode.Core;

namespace Antmicro.Renode.Wirecheck
{
    public static class Entry
    {
        public static void RunInLockstep(this Machine machine, string setupFile)
        {
            var setup = new Setup(setupFile);
            var host = new Host(setup.Rig.Number("orders"), setup.Rig.Number("answers"));
            try
            {
                new Session(machine, setup, host).Serve();
            }
            catch (RigException error)
            {
                host.Abort(error.Message);
            }
            catch (Exception error)
            {
                host.Log(error.ToString());
                host.Abort($"the STM32 adapter has failed: {error.Message}");
            }
        }
    }
}
